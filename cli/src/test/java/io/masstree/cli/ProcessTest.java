package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: locales, pipes, devices and locks. */
@EnabledOnOs(OS.LINUX)
class ProcessTest {
  @TempDir Path store;

  @Test
  void keysAreUtf8InTheCLocale() throws Exception {
    Cli.Result result =
        shell("masstree put . $'caf\\xc3\\xa9' $'\\xe2\\x82\\xac' && masstree scan .")
            .with("LC_ALL", "C")
            .run();

    assertThat(result.succeeds().out()).isEqualTo("café\t€\n");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void anArgumentThatIsNotUtf8IsRefusedAndNotAltered() throws Exception {
    shell("masstree put . $'caf\\xe9' v")
        .with("LC_ALL", "C.UTF-8")
        .run()
        .fails(2, "caf\\xe9", "--hex");

    assertThat(store).isEmptyDirectory();
  }

  @Test
  void scanIntoHeadEndsQuietly() throws Exception {
    try (Store filled = Store.open(store)) {
      filled.map("default").put(new byte[] {'a'}, new byte[] {'1'});
      filled.map("default").put(new byte[] {'b'}, new byte[1 << 20]);
    }

    Cli.Result result = shell("masstree scan . | head -1").run().succeeds();

    assertThat(result.out()).isEqualTo("a\t1\n");
    assertThat(result.err()).isEmpty();
  }

  @Test
  void aFullDiskOnStandardOutputIsAnError() throws Exception {
    Cli.run("put", store, "k", "v").succeeds();

    shell("masstree scan . >/dev/full")
        .with("LC_ALL", "C")
        .run()
        .fails(3, "standard output", "No space left");
  }

  @Test
  void aSecondWriterIsRefusedButAReaderIsNot() throws Exception {
    try (Store writer = Store.open(store)) {
      writer.map("default").put(new byte[] {'k'}, new byte[] {'v'});

      ChildProcess.command(List.of(), "put", store, "k", "w").run().fails(3, store.toString());
      assertThat(ChildProcess.command(List.of(), "get", store, "k").run().succeeds().out())
          .isEqualTo("v\n");
    }
  }

  private ChildProcess shell(String script) {
    return ChildProcess.shell(script).in(store);
  }
}
