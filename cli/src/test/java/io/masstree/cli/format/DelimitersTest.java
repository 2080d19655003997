package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A delimiter is taken only on evidence, and a file that leaves it open is refused. */
class DelimitersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          http://a.test/,text/html; charset=utf-8 | text/html; charset=utf-8
          http://a.test/,text/html;charset=utf-8  | text/html;charset=utf-8
          http://a.test/,News; views              | News; views
          http://a.test/,Q&amp;A                  | Q&amp;A
          http://a.test/;News, views              | News, views
          http://a.test/;1,5                      | 1,5
          http://a.test/;"a,b"                    | a,b
          http://a.test/,"a;b"                    | a;b
          http://a.test/\ta,b;c                   | a,b;c
          """)
  void ofTwoDelimitersTheOneWithinAFieldIsLeft(String row, String value) {
    String text = row + "\n" + row.replace("a.test", "b.test") + "\n";
    for (String name : List.of("a.csv", "-")) {
      assertThat(Reading.of(name, text).entries())
          .containsExactly("http://a.test/=" + value, "http://b.test/=" + value);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"http://a.test/;jsessionid=1,", "http://a.test/?at=1.5,2.5;"})
  void aDelimiterWithinAUrlIsLeft(String start) {
    String url = start.substring(0, start.length() - 1);
    assertThat(Reading.of("a.csv", start + "x\n").entries()).containsExactly(url + "=x");
  }

  @Test
  void twoEquallyGoodDelimitersAreRefused() {
    assertThat(Reading.refusal("a.csv", "a,b;c\nd,e;f\n"))
        .contains("--delimiter", "--format lines");
    assertThat(Reading.refusal("a.csv", "a,b;c\nd,e,f;g\n")).contains("--delimiter");
    assertThat(Reading.refusal("a.csv", "a|1\nb|2\n")).contains("--delimiter '|'");
    assertThat(Reading.of("a.csv", "a,b;c\n", "--delimiter=;").entries()).containsExactly("a,b=c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://a.test/ http://a.test/?at=1.5,2.5 http://a.test/?at=1.5,3.5 http://b.test/",
        "http://a.test/ http://a.test/?id=1,2 http://a.test/?id=1,3 http://a.test/?id=1,4",
        "http://a.test/Paris,_Texas http://a.test/Rome,_Ohio http://a.test/Oslo",
        "http://a.test/;s=1 http://b.test/;s=2 http://c.test/",
        "a b c,d"
      })
  void aListSavedAsCsvKeepsItsKeysWhole(String keys) {
    List<String> entries = Stream.of(keys.split(" ")).map(key -> key + "=").toList();
    String list = keys.replace(' ', '\n');
    assertThat(Reading.of("a.csv", list).entries()).isEqualTo(entries);
    assertThat(Reading.of("-", list).entries()).isEqualTo(entries);
    assertThat(Reading.of("a.csv", "url\n" + list, "--key=url").entries()).isEqualTo(entries);
    assertThat(Reading.of("a.csv", "url\n" + list, "--header").entries()).isEqualTo(entries);
  }

  @Test
  void aHeaderShowsHowManyColumnsThereAre() {
    String rows = "http://a.test/1,2\nhttp://a.test/1,3\n";
    assertThat(Reading.of("a.csv", "URL\n" + rows).entries())
        .containsExactly("http://a.test/1,2=", "http://a.test/1,3=");
    assertThat(Reading.of("a.csv", "url,n\nhttp://a.test/?a=1.5,2.5\nhttp://b.test/\n").entries())
        .containsExactly("http://a.test/?a=1.5=2.5", "http://b.test/=");
    assertThat(Reading.of("a.csv", "url\n\"http://a.test/1,2\"\n").entries())
        .containsExactly("http://a.test/1,2=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.csv | http://a.test/@1.5,2.5~http://a.test/@3.5,4.5
          a.csv | http://a.test/?id=1,2~http://a.test/?id=1,3
          a.csv | http://a.test/0,1,2.html~http://b.test/0,1,3.html
          a.csv | http://a.test/,x~http://b.test/~http://c.test/,y
          a.csv | org,example)/a~org,example)/b
          -     | http://a.test/?id=1,2~http://b.test/?id=1,3
          -     | Doe, Jane~Roe, Richard
          -     | x,1~x,2~x,3
          """)
  void whatMayBeAListOrATableIsRefusedAndEitherOptionDecides(String name, String rows) {
    String text = rows.replace('~', '\n');
    String first = text.lines().findFirst().orElseThrow();
    assertThat(Reading.refusal(name, text)).contains("--delimiter ','", "--format lines");
    assertThat(Reading.of(name, text, "--format=lines").entries()).startsWith(first + "=");
    assertThat(Reading.of(name, text, "--delimiter=,").entries().get(0))
        .startsWith(first.substring(0, first.indexOf(',')) + "=");
  }

  @Test
  void urlsWithPlainValuesAreATable() {
    assertThat(Reading.of("-", "http://a.test/1,200\nhttp://a.test/2,404\n").entries())
        .containsExactly("http://a.test/1=200", "http://a.test/2=404");
    assertThat(Reading.of("a.csv", "http://a.test/?p=1,One\nhttp://a.test/?p=2,Two\n").entries())
        .containsExactly("http://a.test/?p=1=One", "http://a.test/?p=2=Two");
  }

  @Test
  void aListOfSurtsIsNoCsv() {
    assertThat(Reading.of("-", "org,example)/a\norg,example)/b\n").entries())
        .containsExactly("org,example)/a=", "org,example)/b=");
  }

  @Test
  void aLateUrlThatTheDelimiterCutsIsABadRow() {
    String text = "http://a.test/,x\n".repeat(2000) + "http://a.test/?at=1,2,y\n";
    assertThat(Reading.refusal("a.csv", text)).contains("line 2001", "needs quotes");
  }
}
