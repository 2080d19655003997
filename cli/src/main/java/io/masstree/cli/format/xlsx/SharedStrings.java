package io.masstree.cli.format.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.xml.Xml;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The texts that a workbook's cells refer to by number. They may be far larger than the heap. */
final class SharedStrings implements Closeable {
  /** How a workbook writes a character that XML cannot hold. */
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Spool texts = new Spool();

  /** Where each text starts and, as the next entry, where it ends. */
  private final Spool bounds = new Spool();

  private long count;

  void read(Xml xml) throws IOException {
    addBound();
    while (xml.nextChild(1)) {
      if (xml.name().equals("si")) {
        byte[] text = richText(xml).getBytes(UTF_8);
        texts.append(text, text.length);
        addBound();
        count++;
      }
    }
  }

  /** Returns a text as UTF-8, or null if there is none with that number. */
  byte @Nullable [] get(long index) throws IOException {
    if (index < 0 || index >= count) {
      return null;
    }
    ByteBuffer range = ByteBuffer.wrap(bounds.read(index * Long.BYTES, 2 * Long.BYTES));
    long from = range.getLong();
    return texts.read(from, (int) (range.getLong() - from));
  }

  /** Reads the text of an element with runs in several fonts, without any phonetic guide. */
  static String richText(Xml xml) throws IOException {
    StringBuilder text = new StringBuilder();
    appendRuns(xml, text);
    return unescape(text.toString());
  }

  static String unescape(String text) {
    if (!text.contains("_x")) {
      return text;
    }
    return ESCAPE
        .matcher(text)
        .replaceAll(
            escape ->
                Matcher.quoteReplacement(
                    Character.toString(HexFormat.fromHexDigits(escape.group(1)))));
  }

  @Override
  public void close() throws IOException {
    try (bounds) {
      texts.close();
    }
  }

  private static void appendRuns(Xml xml, StringBuilder text) throws IOException {
    for (int parent = xml.depth(); xml.nextChild(parent); ) {
      if (xml.name().equals("t")) {
        xml.checkLength(text.append(xml.text()).length());
      } else if (xml.name().equals("r")) {
        appendRuns(xml, text);
      }
    }
  }

  private void addBound() throws IOException {
    bounds.append(ByteBuffer.allocate(Long.BYTES).putLong(texts.size()).array(), Long.BYTES);
  }
}
