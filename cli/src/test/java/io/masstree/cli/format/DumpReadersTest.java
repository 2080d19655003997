package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DumpReadersTest {
  private static final String PRINT = "format=print\n";

  @ParameterizedTest
  @CsvSource({
    "dupsort,duplicate keys",
    "dupfixed,duplicate keys",
    "integerdup,custom value order",
    "reversedup,custom value order",
    "integerkey,custom key order",
    "reversekey,custom key order"
  })
  void lmdbDatabasesThatAreNoPlainMapsAreRefusedByName(String flag, String cause) {
    assertThat(Reading.refusal("a", mdb(flag + "=1\n", " 61\n 62\n")))
        .contains("line 2", flag, cause);
  }

  @Test
  void severalDatabasesAreNeverMixed() {
    String both =
        mdb("database=one\ndupsort=1\n", " 61\n 31\n") + mdb("database=two\n", " 62\n 32\n");
    assertThat(Reading.of("a", both, "--database=two").entries()).containsExactly("b=2");
    assertThat(Reading.refusal("a", both, "--database=six")).contains("'one', 'two'");
    assertThat(Reading.refusal("a", both.replace("dupsort=1\n", "")))
        .contains("--database", "'one', 'two'");
  }

  @Test
  void doubledBackslashesAreAssumedAndNoted() {
    Reading reading = Reading.of("a", mdb(PRINT, " a\\\\b\n caf\\c3\\a9 \\\\00\n"));
    assertThat(reading.entries()).containsExactly("a\\b=café \\00");
    assertThat(reading.notes()).contains("doubled");
  }

  @Test
  void aStrayBackslashShowsThatNoneIsDoubled() {
    assertThat(Reading.of("a", mdb(PRINT, " \\\\host\n c:\\41\\\\0a\\\n")).entries())
        .containsExactly("\\\\host=c:\\41\\\n\\");
    assertThat(Reading.of("a", mdb(PRINT, " a\\\\b\n \n"), "--backslashes=single").entries())
        .containsExactly("a\\\\b=");
  }

  @Test
  void aLateStrayBackslashUndoesTheAssumption() {
    String data = " a\\\\b\n \n" + " k\n v\n".repeat(100_000) + " c\\z\n \n";
    assertThat(Reading.refusal("a", mdb(PRINT, data))).contains("--backslashes single");
  }

  @Test
  void aDumpCutAtAnyByteIsRefused() {
    Map<String, String> dumps =
        Map.of(
            "a.mdb",
            mdb("", " 6162\n 6364\n 65\n \n"),
            "a.ldb",
            "0x6162 ==> 0x6364\n0x65 ==> 0x\nKeys in range: 2\n");
    dumps.forEach(
        (name, dump) -> {
          for (int length = 0; length < dump.length() - 1; length++) {
            assertThat(Reading.refusal(name, dump.substring(0, length))).startsWith(name);
          }
        });
  }

  @Test
  void malformedDumpsNameTheLine() {
    assertThat(Reading.refusal("a", mdb("", " 61\n"))).contains("line 3", "no value");
    assertThat(Reading.refusal("a", mdb("", " 61\n 6\n"))).contains("line 4", "hexadecimal");
    assertThat(Reading.refusal("a", "0x61 ==> 0x\nKeys in range: 2\n"))
        .contains("line 2", "counts 2");
    assertThat(Reading.refusal("a", "k ==> v\nKeys in range: 1\n")).contains("line 1", "--hex");
  }

  @Test
  void aScanIsReadWithEitherSeparator() {
    assertThat(Reading.of("a.out", "0x6B : 0x\n0x : 0x76\n").entries()).containsExactly("k=", "=v");
    assertThat(Reading.of("a", "0x6B ==> 0x76\n", "--format=ldb-scan").entries())
        .containsExactly("k=v");
    assertThat(Reading.of("a", "0x6B : a : b\n", "--format=ldb-scan").entries())
        .containsExactly("k=a : b");
    assertThat(Reading.of("a", "0x6B : 0x76").notes()).contains("may be cut short");
  }

  @Test
  void whatMayBeAScanOrSomethingElseNeedsTheOption() {
    assertThat(Reading.refusal("a", "0x6B ==> 0x76\n")).contains("cut short", "--format ldb-scan");
    assertThat(Reading.refusal("a", "k : v\nl : \n"))
        .contains("--format ldb-scan", "--format lines");
    assertThat(Reading.of("a", "k : v\nl : \n", "--format=ldb-scan").entries())
        .containsExactly("k=v", "l=");
    assertThat(Reading.refusal("a", "k : v : w\n", "--format=ldb-scan"))
        .contains("line 1", "--hex");
  }

  private static String mdb(String settings, String data) {
    return "VERSION=3\n" + settings + "HEADER=END\n" + data + "DATA=END\n";
  }
}
