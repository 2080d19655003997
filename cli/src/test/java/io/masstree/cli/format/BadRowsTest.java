package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.source.Limits;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A bad row refuses the file, or on request costs that row and no other. */
class BadRowsTest {
  private static final String SKIP = "--on-bad-row=skip";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a.txt   | a~é~c                                       |
          a.txt   | a~LONG~c                                    |
          a.txt   | a~LONGLONGLONGLONG~c                        |
          a.txt   | 61~6~63                                     | --hex
          a.tsv   | a\t1~b\\q\t2~c\t3                           | --escapes
          a.tsv   | a\t1~LONGLONGLONGLONG\t2~c\t3               |
          a.csv   | a,1~b~c,3                                   | --value=2
          a.csv   | a,1~b,"2~c,3                                |
          a.csv   | a,1~b,"2~c,"3"                              |
          a.csv   | a,1~"LONGLONGLONGLONG,2~c,3                 |
          a.csv   | a,1~b,é~c,3                                 |
          a.jsonl | {"key":"a"}~{"key":~{"key":"c"}             |
          a.jsonl | {"key":"a"}~{"url":"b"}~{"key":"c"}         |
          a.json  | [{"key":"a"},~{"key":null},~{"key":"c"}]    |
          a.json  | [["a",1],~[[],2],~["c",3]]                  |
          a.json  | ["a",~null,~"c"]                            |
          a.cdx   | a 2024 x~b~c 2024 x                         |
          a.out   | 0x61 : 0x~0x6 : 0x~0x63 : 0x                |
          a.ldb   | 0x61 ==> 0x~0x6 ==> 0x~0x63 ==> 0x~Keys in range: 3 |
          a.xml   | <urlset><url><loc>a</loc></url>~<url/>~<url><loc>c</loc></url></urlset> |
          """)
  void onlyTheBadRowIsLost(String name, String rows, String option) {
    String text = rows.replace('~', '\n').replace("LONG", "x".repeat(Limits.KEY + 1));
    byte[] file = text.getBytes(ISO_8859_1);
    String[] options = option == null ? new String[0] : new String[] {option};
    assertThat(Reading.refusal(name, file, options)).contains("line 2", "--on-bad-row skip");

    Reading reading =
        Reading.of(
            name, file, Stream.concat(Stream.of(options), Stream.of(SKIP)).toArray(String[]::new));
    assertThat(reading.entries()).map(entry -> entry.charAt(0)).containsExactly('a', 'c');
    assertThat(reading.lines()).containsExactly(1L, 3L);
    assertThat(reading.notes()).contains("skipped 1 bad row", "line 2: ");
  }

  @Test
  void anEntryOfLmdbIsSkippedWithBothItsLines() {
    String dump = "VERSION=3\nHEADER=END\n 6\n 31\n 62\n 32\nDATA=END\n";
    assertThat(Reading.of("a", dump, SKIP).entries()).containsExactly("b=2");
  }

  @Test
  void aFaultInAnotherEncodingDoesNotEndTheFile() {
    byte[] utf16 = "\uFEFFa\nb?\nc\n".getBytes(UTF_16LE);
    utf16[9] = (byte) 0xD8;
    assertThat(Reading.of("a", utf16, SKIP).entries()).containsExactly("a=", "c=");
    byte[] unmapped = ("a\n" + "\u0081".repeat(50_000) + "\nc\n").getBytes(ISO_8859_1);
    assertThat(Reading.of("a", unmapped, SKIP, "--encoding=cp1252").entries())
        .containsExactly("a=", "c=");
  }

  @Test
  void aFileThatIsCutShortIsRefusedAllTheSame() {
    byte[] packed = Reading.gzip("a\nb\n".getBytes(UTF_8));
    assertThat(Reading.refusal("a", Arrays.copyOf(packed, packed.length - 1), SKIP))
        .contains("cut short");
    assertThat(Reading.refusal("a", "[\"a\",\"b\",\"c\",\"d", SKIP)).contains("cut short");
    assertThat(Reading.refusal("a", "<urlset><url><loc>a</loc></url>", SKIP)).contains("cut short");
    assertThat(Reading.refusal("a", "0x61 ==> 0x\n0x6", SKIP)).contains("cut short");
  }
}
