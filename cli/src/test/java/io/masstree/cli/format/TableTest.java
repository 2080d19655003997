package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TableTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"a.csv|,", "a.csv|;", "a.csv|'\t'", "a.tsv|'\t'", "-|'\t'"})
  void quotedFieldsHoldDelimitersQuotesAndLineBreaks(String name, String delimiter) {
    String text = "k|v\n\"a|b\"|\"one\r\ntwo\r\r\n\"\n\"\"\"c\"\"\"|x\n".replace("|", delimiter);
    Reading reading = Reading.of(name, text, "--key", "k");
    assertThat(reading.entries())
        .containsExactly("a" + delimiter + "b=one\r\ntwo\r\r\n", "\"c\"=x");
    assertThat(reading.lines()).containsExactly(2L, 5L);
  }

  @Test
  void needlessQuotesInTsvAreTextUnlessAnOptionSaysOtherwise() {
    String text = "\"a\"\t1\n\"b\" c\t2\n";
    assertThat(Reading.of("a.tsv", text).entries()).containsExactly("\"a\"=1", "\"b\" c=2");
    assertThat(Reading.of("a.tsv", text).notes()).contains("--quotes");
    assertThat(Reading.of("a.tsv", "\"a\"\t1\n", "--quotes").entries()).containsExactly("a=1");
    assertThat(Reading.of("a.csv", "\"a,1\n", "--no-quotes").entries()).containsExactly("\"a=1");
  }

  @Test
  void aQuoteThatNeverClosesShowsThatTsvIsPlain() {
    assertThat(Reading.of("a.tsv", "\"a\t1\nb\t2\n").entries()).containsExactly("\"a=1", "b=2");
  }

  @Test
  void aRowWiderThanTheFirstIsNoted() {
    assertThat(Reading.of("a.csv", "a,1\nb,2\nc,3,4\n").notes())
        .contains("1 row split into more fields", "line 3");
  }

  @Test
  void aQuotedLineBreakFarIntoPlainTsvIsNotSplitSilently() {
    String text = "a\t1\n".repeat(100_000) + "b\t\"one\ntwo\"\n";
    assertThat(Reading.refusal("a.tsv", text)).contains("line 100001", "--quotes", "--no-quotes");
  }

  @Test
  void brokenQuotingIsRefusedWithItsLine() {
    assertThat(Reading.refusal("a.csv", "a,1\nb,\"2\nc,3\n")).contains("line 2", "never closes");
    assertThat(Reading.refusal("a.csv", "a,1\nb,\"")).contains("line 2", "never closes");
    assertThat(Reading.refusal("a.csv", "a,\"")).contains("line 1", "never closes");
    assertThat(Reading.refusal("a.csv", "a,\"x\ny\",\"z\nb,2\n"))
        .contains("line 2", "never closes");
  }

  @Test
  void aQuoteLeftOpenDoesNotSwallowTheRowsUpToTheNextQuote() {
    for (String later : List.of("c,\"three\"", "\"c\",3", "c,say \"three\"")) {
      assertThat(Reading.refusal("a.csv", "a,\"one\nb,2\n" + later + "\n"))
          .contains("line 1", "never closes");
    }
  }

  @Test
  void textAfterAClosingQuoteIsReadAsSpreadsheetsReadIt() {
    Reading reading =
        Reading.of("a.csv", "a,\"x, y\"\nb,\"Top\" ten\nc,\"A\" 5\" disk\nd,\"two\nlines\" more\n");
    assertThat(reading.entries())
        .containsExactly("a=x, y", "b=Top ten", "c=A 5\" disk", "d=two\nlines more");
    assertThat(reading.notes()).contains("3 rows had text after a closing quote", "line 2");
  }

  @Test
  void aCarriageReturnInQuotesDoesNotCostItsRow() {
    assertThat(Reading.of("a.csv", "a,\"x\ry\"\nb,2\n").entries()).containsExactly("a=x\ry", "b=2");
  }

  @Test
  void spacesMayStandAroundQuotesOnlyWithTrim() {
    String text = "a, \"x, y\" \n \"b\" , 2\n";
    assertThat(Reading.of("a.csv", text, "--trim").entries()).containsExactly("a=x, y", "b=2");
    assertThat(Reading.of("a.csv", text, "--trim").notes()).doesNotContain("closing quote");
    assertThat(Reading.refusal("a.csv", text)).contains("line 1", "--trim");
  }

  @Test
  void aColumnThatWouldMakeBetterKeysIsNamed() {
    String repeats = "http://a.test/map,http://a.test/1\nhttp://a.test/map,http://a.test/2\n";
    assertThat(Reading.of("a.csv", repeats).notes()).contains("1 distinct key", "--key 2");
    assertThat(Reading.of("-", repeats).notes()).contains("--key 2");
    assertThat(Reading.of("a.csv", repeats, "--key=1").notes()).doesNotContain("--key 2");
    assertThat(Reading.of("a.csv", ",n,url\n0,x,http://a.test/\n1,y,http://b.test/\n").notes())
        .contains("URLs are in column 'url'", "--key 3");
    assertThat(Reading.of("a.csv", "a,1\nb,2\n").notes()).doesNotContain("--key");
  }

  @Test
  void emptyKeysAndStrayKeysAreNotedWithTheirFirstLine() {
    String text = "http://a.test/,1\nhttp://b.test/,2\n,3\n,4\nTotal,10\n";
    assertThat(Reading.of("a.csv", text).notes())
        .containsPattern("2 rows had an empty key.* line 3")
        .containsPattern("1 row had a key that is no URL.* line 5");
  }

  @Test
  void blankColumnsAtTheLeftDoNotBecomeTheKeys() {
    assertThat(Reading.of("a.csv", ",,a,1\n,,b,2\n").entries()).containsExactly("a=1", "b=2");
  }

  @Test
  void withoutNamesNoHeaderIsAssumedAndTheSummarySaysSo() {
    String text = "k,v\na,1\n";
    assertThat(Reading.of("a.csv", text).entries()).containsExactly("k=v", "a=1");
    assertThat(Reading.of("a.csv", text).notes()).contains("assumed no header");
    assertThat(Reading.of("a.csv", text, "--no-header").notes()).doesNotContain("assumed");
    assertThat(Reading.of("a.csv", text, "--header").entries()).containsExactly("a=1");
  }

  @Test
  void columnsArePickedByNumberOrByName() {
    String text = "a,2024,c\n1,2,3\n";
    assertThat(Reading.of("a.csv", text, "--key=3", "--value=1").entries())
        .containsExactly("c=a", "3=1");
    assertThat(Reading.of("a.csv", text, "--key=c", "--value=name:2024").entries())
        .containsExactly("3=2");
    assertThat(Reading.of("a.csv", text, "--key=c").entries()).containsExactly("3=");
    assertThat(Reading.of("a.csv", text).notes()).contains("2 rows had further fields");
  }

  @Test
  void anExactNameBeatsALooseOneAndATieIsRefused() {
    String text = "ID,id,x\n1,2,3\n";
    assertThat(Reading.of("a.csv", text, "--key=id").entries()).containsExactly("2=");
    assertThat(Reading.refusal("a.csv", text, "--key=Id")).contains("several columns");
  }

  @Test
  void aTitleThatEqualsTheNameIsNotTheHeader() {
    assertThat(Reading.of("a.csv", "URL,\nurl,n\na,1\n", "--key=url").entries())
        .containsExactly("a=1");
  }

  @Test
  void aMissingColumnListsThoseFound() {
    assertThat(Reading.refusal("a.csv", "Report\nid;link\n1;a\n", "--key=url"))
        .contains("a.csv, line 2", "no column 'url'", "'id', 'link'");
    assertThat(Reading.refusal("a.csv", "a,b\n", "--value=3")).contains("no column 3", "'a', 'b'");
    assertThat(Reading.refusal("a.csv", "a,b\nc\n", "--key=2")).contains("line 2", "no column 2");
  }

  @Test
  void aRowWiderThanItsHeaderIsRefusedSinceItsKeyMayBeCut() {
    assertThat(Reading.refusal("a.csv", "k,v\na,b,1\n", "--key=k")).contains("line 2", "3 fields");
  }

  @Test
  void decimalCommasDoNotHideSemicolons() {
    assertThat(Reading.of("a.csv", "a;1,5\nb;2,5\n").entries()).containsExactly("a=1,5", "b=2,5");
  }

  @Test
  void semicolonsInQuotesOrInSomeFieldsDoNotHideCommas() {
    assertThat(Reading.of("a.csv", "a,\"x;y\"\nb,\"z;w\"\n").entries())
        .containsExactly("a=x;y", "b=z;w");
    assertThat(Reading.of("a.csv", "a,x;y\nb,z\n").entries()).containsExactly("a=x;y", "b=z");
  }

  @Test
  void theDelimiterMayBeDeclaredOrGiven() {
    assertThat(Reading.of("a.csv", "sep=|\na|1\n").entries()).containsExactly("a=1");
    assertThat(Reading.of("a", "a:1\n", "--delimiter=:").entries()).containsExactly("a=1");
  }

  @Test
  void anEmptyKeyIsAKeyButAnEmptyRowIsSkipped() {
    Reading reading = Reading.of("a.csv", ",1\n,\n a ,\n");
    assertThat(reading.entries()).containsExactly("=1", " a =");
    assertThat(reading.report().skipped()).isOne();
  }
}
