package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Indexes of web archives, sitemaps, and their relatives that are refused. */
class WebArchivesTest {
  private static final String URLSET =
      "<urlset xmlns='http://www.sitemaps.org/schemas/sitemap/0.9'>";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"a.cdx", "a.csv", "a.txt", "cdx-00000.gz", "-"})
  void anIndexHasTheUrlAndTheTimeAsItsKey(String name) {
    String rest = "http://a.test/?x=1,2 text/html 200 DIGEST - - 9 0 a.warc.gz";
    String rows = "test,a)/ 20200102030405 %s\ntest,a)/ 20210102030405 %<s\n".formatted(rest);
    for (String legend : List.of("", " CDX N b a m s k r M S V g\n")) {
      assertThat(Reading.of(name, legend + rows).entries())
          .containsExactly("test,a)/ 20200102030405=" + rest, "test,a)/ 20210102030405=" + rest);
    }
  }

  @Test
  void cdxjKeepsItsJsonAndSkipsItsMetadata() {
    Reading reading =
        Reading.of("-", "!meta 0 {\"a\": 1}\ntest,a)/ 20200102030405 {\"url\": \"x, y\"}\n");
    assertThat(reading.entries()).containsExactly("test,a)/ 20200102030405={\"url\": \"x, y\"}");
    assertThat(reading.report().kind()).isEqualTo("cdxj");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sitemap.xml", "a.txt", "a.csv", "-"})
  void aSitemapGivesItsPagesAndNotTheirImages(String name) {
    String sitemap =
        "\n<?xml version='1.0'?><!-- made by hand -->"
            + URLSET
            + "<url><lastmod>2024-01-31</lastmod><loc>\n http://a.test/?a&amp;b=&#233; </loc>"
            + "<i:loc xmlns:i='urn:images'>http://a.test/i.png</i:loc></url>"
            + "<url><loc><![CDATA[http://b.test/?a&b]]></loc></url></urlset>";
    assertThat(Reading.of(name, sitemap).entries())
        .containsExactly("http://a.test/?a&b=é=", "http://b.test/?a&b=");
    assertThat(Reading.of(name, sitemap).lines()).containsExactly(2L, 3L);
    assertThat(Reading.of(name, sitemap, "--value=lastmod").entries())
        .startsWith("http://a.test/?a&b=é=2024-01-31");
  }

  @Test
  void anIndexOfSitemapsSaysWhatItsKeysAre() {
    Reading reading =
        Reading.of(
            "-",
            "<s:sitemapindex xmlns:s='urn:s'><s:sitemap><s:loc>a</s:loc></s:sitemap></s:sitemapindex>");
    assertThat(reading.entries()).containsExactly("a=");
    assertThat(reading.notes()).contains("URLs of sitemaps");
  }

  @Test
  void aDeclaredEncodingIsHonoured() {
    String body = URLSET + "<url><loc>é</loc></url></urlset>";
    String declared = "<?xml version='1.0' encoding='ISO-8859-1'?>" + body;
    assertThat(Reading.of("a", declared.getBytes(ISO_8859_1)).entries()).containsExactly("é=");
    assertThat(Reading.refusal("a", body.getBytes(ISO_8859_1))).contains("encoding");
  }

  @Test
  void noEntityOfTheDocumentsOwnIsResolved() throws IOException {
    String secret = Files.writeString(directory.resolve("secret"), "hidden").toUri().toString();
    String dtd =
        Files.writeString(directory.resolve("dtd"), "<!ENTITY e 'hidden'>").toUri().toString();
    for (String type :
        List.of(
            "[<!ENTITY e SYSTEM '" + secret + "'>]",
            "SYSTEM '" + dtd + "'",
            "[<!ENTITY % p SYSTEM '" + dtd + "'> %p;]",
            "[<!ENTITY d 'x'><!ENTITY e '&d;&d;'>]")) {
      String start = "<!DOCTYPE urlset " + type + "><urlset><url><loc>";
      assertThat(Reading.refusal("a", start + "&e;</loc></url></urlset>"))
          .contains("entity")
          .doesNotContain("hidden");
      assertThat(Reading.of("a", start + "a</loc></url></urlset>").entries()).containsExactly("a=");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"<a>|<a>", "<url><loc>|x", "<url a=\"|x", "<!--|x", "<url><loc><![CDATA[|x", "<|x"})
  void endlessNestingOrTextIsRefused(String start, String filler) {
    assertThat(Reading.refusal("a", URLSET + start + filler.repeat(2 << 20), "--on-bad-row=skip"))
        .contains("limit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          WARC/1.1~WARC-Type: warcinfo                 | WARC
          filedesc://a.arc 0.0.0.0 20200102030405 x 7  | ARC
          <!DOCTYPE html>~<p>a<br>                     | HTML
          <?xml version="1.0"?><rss><channel/></rss>   | feed
          <links>~<link>a</link>~</links>              | root 'links'
          """)
  void relativesAreRefusedByKindUnlessLinesAreAskedFor(String rows, String kind) {
    String text = rows.replace('~', '\n');
    assertThat(Reading.refusal("a.txt", text)).contains(kind);
    assertThat(Reading.refusal("-", Reading.gzip(text.getBytes(UTF_8)))).contains(kind);
    assertThat(Reading.of("a", text, "--format=lines").entries())
        .hasSize((int) text.lines().count());
  }

  @Test
  void aWarcWithBinaryPagesIsStillNamed() {
    assertThat(Reading.refusal("a", "WARC/1.0\r\n\r\n\0\1\2")).contains("WARC");
  }

  @Test
  void keysInAngleBracketsAreKeys() {
    assertThat(Reading.of("a", "<http://a.test/>\n<unk>\n").entries()).hasSize(2);
    assertThat(Reading.of("a", "<unk>\n</s>\nthe\nof\nto\n").entries()).hasSize(5);
  }
}
