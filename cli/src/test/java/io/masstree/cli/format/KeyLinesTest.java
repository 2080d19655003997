package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class KeyLinesTest {
  @Test
  void keysKeepTheirSpacesQuotesCommasAndBackslashes() {
    Reading reading = Reading.of("a", " a \n\"b\"\nc,d\ne\\n\n  \n#f\n");
    assertThat(reading.entries()).containsExactly(" a =", "\"b\"=", "c,d=", "e\\n=", "#f=");
    assertThat(reading.notes())
        .contains("1 row had white space", "--trim", "1 row had only white space");
  }

  @Test
  void trimRemovesWhiteSpaceOnRequest() {
    Reading reading = Reading.of("a", " a \n \n\u00A0à\n", "--trim");
    assertThat(reading.entries()).containsExactly("a=", "à=");
    assertThat(reading.report().skipped()).isOne();
  }

  @Test
  void aRareTabStaysInItsKeyAndIsNoted() {
    Reading reading = Reading.of("a", "a\nb\nc\td\n");
    assertThat(reading.entries()).containsExactly("a=", "b=", "c\td=");
    assertThat(reading.notes()).contains("1 row had a tab");
  }

  @Test
  void regularCommasMeanCsvUnlessTheNameOrAnOptionSaysText() {
    String text = "a,1\nb,2\n";
    assertThat(Reading.of("-", text).entries()).containsExactly("a=1", "b=2");
    assertThat(Reading.of("-", text).notes()).contains("assumed CSV");
    assertThat(Reading.of("a.txt.gz", text).entries()).containsExactly("a,1=", "b,2=");
    assertThat(Reading.of("a.csv", text, "--format", "lines").entries()).contains("a,1=");
  }

  @Test
  void keysThatOnlyResembleASyntaxAreKeys() {
    for (String key :
        List.of("{id}", "[a]", "VERSION=3", "PK", "BZh", "0x41", "x".repeat(256) + "mustard")) {
      assertThat(Reading.of("a", key + "\nb\n").entries()).containsExactly(key + "=", "b=");
    }
  }

  @Test
  void aHeaderIsSkippedOnRequest() {
    assertThat(Reading.of("a", "\nurl\na\n", "--header").entries()).containsExactly("a=");
  }

  @Test
  void theByteOrderMarksOfJoinedFilesAreDropped() {
    assertThat(Reading.of("a.txt", "\uFEFFa\n\uFEFFb\n").entries()).containsExactly("a=", "b=");
    assertThat(Reading.of("a.csv", "\uFEFFa,1\n\uFEFF\"b\",2\n").entries())
        .containsExactly("a=1", "b=2");
    assertThat(Reading.of("a.jsonl", "[1,2]\n\uFEFF[3,4]\n").entries())
        .containsExactly("1=2", "3=4");
    assertThat(Reading.of("a.txt", "a\nb\uFEFFc\n").notes()).contains("two lines joined", "line 2");
  }

  @Test
  void linesThatMayBeMoreThanTheirKeysAreNoted() {
    assertThat(Reading.of("a.txt", "http://a.test/ 200\nhttp://b.test/ 404\n").notes())
        .contains("--delimiter ' '");
    assertThat(Reading.of("a.txt", "\"a\"\n\"b\"\n").notes()).contains("--quotes");
    assertThat(Reading.of("a.txt", "\"a\"\n\"b\"\n", "--quotes").entries())
        .containsExactly("a=", "b=");
  }

  @Test
  void hexIsDecoded() {
    assertThat(Reading.of("a", "61\t0x4a4B\n", "--hex").entries()).containsExactly("a=JK");
    assertThat(Reading.refusal("a", "61\n6g\n", "--hex")).contains("a, line 2", "hexadecimal");
  }

  @Test
  void optionsThatWouldBeIgnoredAreRefused() {
    assertThat(Reading.refusal("a", "a\n", "--format=lines", "--key=2")).contains("--key does not");
    assertThat(Reading.refusal("a", "a\n", "--database=x")).contains("--database does not");
    assertThat(Reading.refusal("a", "a\n", "--encoding=klingon")).contains("unknown --encoding");
    assertThat(Reading.refusal("a", "a\n", "--key=0")).contains("numbered from 1");
    assertThat(Reading.refusal("a", "a\n", "--key=a", "--no-header")).contains("by number");
  }
}
