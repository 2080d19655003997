package io.masstree.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands get, put, delete and stats. */
class EntryCommandsTest {
  @TempDir Path store;

  @Test
  void aValueIsPutReplacedAndDeleted() {
    assertThat(Cli.run("put", store, "key", "one").succeeds().out()).isEmpty();
    Cli.run("put", store, "key", "two").succeeds();
    assertThat(Cli.run("get", store, "key").succeeds().out()).isEqualTo("two\n");

    Cli.run("delete", store, "key").succeeds();

    assertThat(Cli.run("get", store, "key").fails(1, "'key'").out()).isEmpty();
    Cli.run("delete", store, "key").fails(1, "'key'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " a ",
        "@pom.xml",
        "@@a",
        "-",
        "-5",
        "get",
        "\"a\"",
        "${user.home}",
        "$${a}",
        "%s%n",
        "日本語😀"
      })
  void anArgumentIsTakenAsItIs(String text) {
    Cli.run("put", store, text, text).succeeds();

    assertThat(Cli.run("get", store, text).succeeds().out()).isEqualTo(text + "\n");
    assertThat(Cli.run("scan", store, "--prefix", text).succeeds().out())
        .isEqualTo(text + "\t" + text + "\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-x", "-hello", "--help", "--map"})
  void anArgumentThatLooksLikeAnOptionComesAfterTwoDashes(String text) {
    Cli.run("put", store, "--", text, text).succeeds();

    assertThat(Cli.run("get", store, "--", text).succeeds().out()).isEqualTo(text + "\n");
    assertThat(Cli.run("count", store, "--prefix", text).succeeds().out()).isEqualTo("1\n");
  }

  @Test
  void aDashedArgumentWithoutThemGetsAHint() {
    Cli.run("put", store, "key", "-hello").fails(2, "put -- before");
    Cli.run("get", store, "-x").fails(2, "put -- before");
  }

  @Test
  void anyBytesGoInAsHexAndComeOutEscapedRawOrAsHex() {
    Cli.run("put", store, "--hex", "00FF", "0x1b0a80").succeeds();
    Cli.run("put", store, "--hex", "6b", "1b0a80").succeeds();

    assertThat(Cli.run("get", store, "--hex", "00ff").succeeds().out()).isEqualTo("1b0a80\n");
    assertThat(Cli.run("get", store, "k").succeeds().out()).isEqualTo("\\x1b\\n\\x80\n");
    assertThat(Cli.run("get", store, "k", "--raw").succeeds().bytes())
        .containsExactly(0x1b, 0x0a, 0x80);
  }

  @Test
  void badInputIsRefusedBeforeAStoreIsMade() {
    Cli.run("put", store, "--hex", "abc", "00").fails(2, "KEY", "'abc'");
    Cli.run("put", store, "--hex", "00", "zz").fails(2, "VALUE", "'zz'");
    Cli.run("put", store, "k".repeat(65_536), "v").fails(2, "65,536", "65,535");

    assertThat(store).isEmptyDirectory();
  }

  @Test
  void mapsAreSeparateAndNoneIsMadeByMistake() {
    Cli.run("put", store, "k", "v", "--map", "cities").succeeds();

    Cli.run("get", store, "k").fails(1, "no map 'default'", "cities");
    Cli.run("delete", store, "k", "--map", "citys").fails(1, "no map 'citys'");
    Cli.run("put", store, "k", "v", "--map", "").fails(2);
    assertThat(Cli.run("maps", store).succeeds().lines()).containsExactly("cities\t1\twritable");
  }

  @Test
  void statsDescribeTheMapAndTheStore() {
    Cli.run("put", store, "a", "1", "--map", "say \"hi\"").succeeds();
    Cli.run("put", store, "b", "2", "--map", "other").succeeds();

    assertThat(Cli.run("stats", store, "--json", "--map", "say \"hi\"").succeeds().out())
        .startsWith("{\"map\":\"say \\\"hi\\\"\",\"entries\":1,\"maps\":2,\"totalEntries\":2,")
        .endsWith("}\n");
    assertThat(Cli.run("stats", store).succeeds().out())
        .startsWith("maps")
        .containsPattern("totalEntries +2\n");
    Cli.run("stats", store, "--map", "none").fails(1, "'none'");
  }
}
