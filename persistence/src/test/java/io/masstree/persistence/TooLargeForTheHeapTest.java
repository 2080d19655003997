package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes with 24 MB of heap, whose resident store needs more. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TooLargeForTheHeapTest {
  private static final String REFUSAL = "does not fit in the heap";
  private static final String ADVICE = "open it with the mode PAGED";

  @TempDir Path directory;

  private static void load(Store store, int keys, int valueLength) {
    try (BulkLoader loader = store.bulkLoader("m")) {
      for (int i = 0; i < keys; i++) {
        loader.add(bytes(key(i)), new byte[valueLength]);
      }
      loader.commit();
    }
  }

  private static StoreOptions paged() {
    return StoreOptions.builder().mode(Mode.PAGED).build();
  }

  private ChildProcess start(String action, String option) throws IOException {
    return ChildProcess.start(
        List.of("-Xmx24m", "-XX:+UseSerialGC", option), User.class, directory, action);
  }

  @Test
  void whatCannotPossiblyFitIsRefusedBeforeTheHeapFills() throws IOException {
    try (Store store = Store.open(directory, paged())) {
      load(store, 1_500_000, 0);
    }
    try (ChildProcess child = start("write", "-XX:+ExitOnOutOfMemoryError")) {
      assertThat(child.readLine()).contains(directory.toString(), REFUSAL, ADVICE);
      assertThat(child.readLine()).isEqualTo("1500000");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"write", "read"})
  void whatTurnsOutNotToFitIsRefusedAndThenOpensPaged(String action) throws IOException {
    try (Store store = Store.open(directory, paged())) {
      load(store, 100_000, 300);
    }
    try (ChildProcess child = start(action, "-ea")) {
      assertThat(child.readLine()).contains(REFUSAL, ADVICE);
      assertThat(child.readLine()).isEqualTo("100000");
    }
  }

  @Test
  @Tag("long")
  void aLoadThatOutgrowsTheHeapNamesTheWayOutAndIsKept() throws IOException {
    try (ChildProcess child = start("load", "-ea")) {
      assertThat(child.readLine()).contains(ADVICE);
      assertThat(child.readLine()).isEqualTo("100000");
    }
  }

  public static final class User {
    public static void main(String[] args) {
      Path home = Path.of(args[0]);
      StoreOptions resident = StoreOptions.builder().readOnly(args[1].equals("read")).build();
      try (Store store = Store.open(home, resident)) {
        if (args[1].equals("load")) {
          load(store, 100_000, 300);
        }
      } catch (StoreException refusal) {
        System.out.println(refusal.getMessage());
      }
      try (Store store = Store.open(home, paged())) {
        System.out.println(store.map("m").size());
      }
    }

    private User() {}
  }
}
