package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.csv | 1 | url,title~http://a.test/,A
          a.tsv | 1 | Adresse\tTitel~http://a.test/\tA~http://b.test/\tB
          -     | 1 | seedUrl;2024~http://a.test/;1~http://b.test/;2
          a.csv | 1 | domain~a.test~www.b.test
          a.txt | 1 | URLs~http://a.test/
          a.txt | 1 | Netzadressen~http://a.test/~http://b.test/~http://c.test/
          a.csv | 1 | key,value~a,b
          a.csv | 1 | Name,Description~ann,x~bob,y
          a.csv | 1 | word,count~a,1
          a.csv | 1 | fruit,kilos~fig,1~kiwi,2~lime,3.5
          a.csv | 1 | who,date~ann,2024-01-31
          a.csv | 1 | url,title
          a.csv | 3 | Our seeds~~url,title~http://a.test/,A~http://b.test/,B
          a.csv | 2 | Sites to crawl~URL~http://a.test/~http://b.test/
          a.csv | 2 | Where,What~Link,Title~http://a.test/,A~http://b.test/,B
          """)
  void aRowThatIsPlainlyAHeaderIsTakenAsOneWithANote(String name, int line, String rows) {
    String text = rows.replace('~', '\n');
    Reading reading = Reading.of(name, text);
    assertThat(reading.notes()).contains("took line " + line + " as the header", "--no-header");
    assertThat(reading.entries()).hasSize((int) text.lines().count() - line);
    assertThat(Reading.of(name, text, "--no-header").lines()).startsWith(1L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a.csv | a,x~b,y~c,z
          a.csv | http://a.test/,title~http://b.test/,1~http://c.test/,2~http://d.test/,3
          a.csv | a.test,home~http://b.test/,B
          a.csv | home,1~http://b.test/,2~http://c.test/,3~http://d.test/,4
          a.csv | a,n/a~b,1~c,2~d,3
          a.csv | name,Ann~age,30
          a.csv | name,title~id,text
          a.tsv | key\tvalue
          a.txt | url~urn~use
          a.txt | name~apple~pear
          a.txt | about:blank~http://a.test/~http://b.test/~http://c.test/
          a.txt | /index~http://a.test/~http://b.test/~http://c.test/
          a.txt | apple~1~2~3
          """)
  void aRowThatMayBeDataIsData(String name, String rows) {
    String text = rows.replace('~', '\n');
    assertThat(Reading.of(name, text).entries()).hasSize((int) text.lines().count());
  }

  @Test
  void explicitOptionsKeepTheirMeaning() {
    assertThat(Reading.of("a", "url\nhttp://a.test/\n", "--format=lines").entries()).hasSize(2);
    assertThat(Reading.of("a", "key\tvalue\na\tb\n", "--escapes").entries()).hasSize(2);
    assertThat(Reading.of("a", "ab\tcd\n01\t02\n03\t04\n05\t06\n", "--hex").entries()).hasSize(4);
    assertThat(Reading.of("a.tsv", "x\ty\nurl\tn\nhttp://a.test/\t1\n", "--header").entries())
        .startsWith("url=n");
  }

  @Test
  void theHeadersOfJoinedFilesAreSkippedWithANote() {
    Reading reading =
        Reading.of("a.csv", "url,n\nhttp://a.test/,1\n\uFEFFurl,n\nhttp://b.test/,2\n");
    assertThat(reading.entries()).containsExactly("http://a.test/=1", "http://b.test/=2");
    assertThat(reading.notes()).containsPattern("repeated the header.* line 3");
  }
}
