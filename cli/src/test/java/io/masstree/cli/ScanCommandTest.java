package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScanCommandTest {
  @TempDir static Path store;

  @BeforeAll
  static void fill() {
    try (Store filled = Store.open(store)) {
      for (String key : List.of("b", "ab", "c", "a", "abc", "ac")) {
        filled.map("default").put(key.getBytes(UTF_8), new byte[0]);
      }
      for (String key : List.of("", "61ff", "61ff00", "62", "7f", "80", "ffff", "ffff01")) {
        filled.map("bytes").put(HexFormat.of().parseHex(key), new byte[] {1});
      }
      filled.map("odd").put("a\tb\\".getBytes(UTF_8), "é\n".getBytes(UTF_8));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--prefix=, a ab abc ac b c",
    "--reverse, c b ac abc ab a",
    "--prefix ab, ab abc",
    "--prefix ab --reverse, abc ab",
    "--prefix z, ''",
    "--from ab --to b, ab abc ac",
    "--from ab --to b --reverse --limit 2, ac abc",
    "--to zzz --reverse --limit 1, c",
    "--from b --to b, ''",
    "--to=, ''",
    "--prefix a --from abb, abc ac",
    "--prefix a --to ab, a",
    "--prefix a --from b, ''",
    "--prefix c --to b --reverse, ''",
    "--limit 0, ''",
    "--map bytes --hex --prefix 61ff, 61ff 61ff00",
    "--map bytes --hex --prefix ffff --reverse, ffff01 ffff",
    "--map bytes --hex --from 7f --to 81, 7f 80"
  })
  void optionsSelectKeys(String options, String keys) {
    List<Object> args = new ArrayList<>(List.of("scan", store, "--keys-only"));
    args.addAll(List.of(options.split(" ")));

    assertThat(String.join(" ", Cli.run(args.toArray()).succeeds().lines())).isEqualTo(keys);
  }

  @Test
  void countTakesTheSameSelection() {
    assertThat(Cli.run("count", store).succeeds().out()).isEqualTo("6\n");
    assertThat(Cli.run("count", store, "--prefix", "a", "--from", "ab").succeeds().out())
        .isEqualTo("3\n");
    assertThat(Cli.run("count", store, "--prefix", "z").succeeds().out()).isEqualTo("0\n");
  }

  @Test
  void anEntryIsOneLineUnlessRaw() {
    assertThat(Cli.run("scan", store, "--map", "odd").succeeds().out())
        .isEqualTo("a\\tb\\\\\té\\n\n");
    assertThat(Cli.run("scan", store, "--map", "odd", "--raw").succeeds().out())
        .isEqualTo("a\tb\\\té\n\n");
  }

  @Test
  void boundsInTheWrongOrderAreRefused() {
    Cli.run("scan", store, "--from", "c", "--to", "a", "--reverse")
        .fails(2, "--from 'c' is above --to 'a'");
  }
}
