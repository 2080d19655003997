package io.masstree.cli.format.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.text.Span;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a sitemap, or an index of them. An entry's fields are its child elements. */
public final class SitemapReader {
  private static final String AS_LINES = " (--format lines takes each line as a key)";

  private final Source source;
  private final Column keyField;
  private final Column valueField;
  private final Xml xml;
  private final String namespace;
  private final String entryName;
  private final List<String> names = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final Tally valueless;

  /** Servers often send blank lines first, which XML forbids. */
  private long blankLines;

  private SitemapReader(Source source) throws IOException {
    Column key = source.options().keyColumn();
    this.source = source;
    this.keyField = key.isGiven() ? key : Column.of("loc");
    this.valueField = source.options().valueColumn();
    this.xml = new Xml(openText(), (line, problem) -> source.error(blankLines + line, problem));
    this.namespace = xml.namespace();
    this.entryName = entryNameIn(xml.name());
    this.valueless = source.tally("had no " + valueField + ", and got an empty value");
  }

  public static void read(Source source) throws IOException {
    if (Markup.isHtml(source.firstLines())) {
      throw source.error("this is an HTML page, not a sitemap" + AS_LINES);
    }
    SitemapReader reader = new SitemapReader(source);
    if (reader.entryName.equals("sitemap")) {
      source.note("this is an index: the keys are the URLs of sitemaps, which were not fetched");
    }
    source.readRows(reader::readEntry);
    reader.xml.finish();
  }

  private InputStreamReader openText() throws IOException {
    Span sample = new Span().set(source.sample());
    int start = sample.find('<', 0);
    if (sample.set(sample.bytes, 0, start).isBlank()) {
      blankLines = sample.lineBreaksBefore(start);
      source.stream().readNBytes(start);
    }
    return new InputStreamReader(source.stream(), UTF_8.newDecoder());
  }

  private String entryNameIn(String root) {
    return switch (root) {
      case "urlset" -> "url";
      case "sitemapindex" -> "sitemap";
      case "rss", "feed" ->
          throw source.error("this is an XML news feed, not a sitemap" + AS_LINES);
      case "Workbook" -> throw source.error("this is an XML workbook; save it as xlsx or CSV");
      default ->
          throw source.error(
              "this is XML with the root " + Column.quote(root) + ", not a sitemap" + AS_LINES);
    };
  }

  private boolean readEntry() throws IOException {
    if (!xml.nextChild(1)) {
      return false;
    }
    long line = blankLines + xml.line();
    if (!xml.name().equals(entryName)) {
      if (xml.namespace().equals(namespace)) {
        throw source.badRow(line, "expected <" + entryName + ">, not " + Column.quote(xml.name()));
      }
      return true;
    }
    readFields(xml.namespace());
    String key = field(line, keyField);
    String value = valueField.isGiven() ? field(line, valueField) : "";
    if (key == null || key.isEmpty()) {
      throw source.badRow(line, "the <" + entryName + "> has no " + keyField);
    } else if (value == null) {
      valueless.add(line);
    }
    source.emitText(line, span(key), span(value == null ? "" : value));
    return true;
  }

  /** Extensions have namespaces of their own, and an image's "loc" is no page. */
  private void readFields(String ownNamespace) throws IOException {
    names.clear();
    texts.clear();
    long length = 0;
    while (xml.nextChild(2)) {
      if (xml.namespace().equals(ownNamespace)) {
        String name = xml.name();
        String text = xml.text().strip();
        names.add(name);
        texts.add(text);
        length += name.length() + text.length();
        xml.checkLength(length);
      }
    }
  }

  private @Nullable String field(long line, Column column) {
    int[] places = column.placesIn(names);
    if (places.length > 1) {
      throw source.badRow(line, "the <" + entryName + "> has more than one " + column);
    }
    return places.length == 0 ? null : texts.get(places[0]);
  }

  private static Span span(String text) {
    return new Span().set(text.getBytes(UTF_8));
  }
}
