package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what {@code ldb dump --hex} writes. Its last line shows that nothing is missing. */
final class LdbReader {
  static final String ARROW = " ==> ";
  static final String TRAILER = "Keys in range: ";

  private static final byte[] HEX_START = "0x".getBytes(US_ASCII);
  private static final byte[] ARROW_TO_HEX = (ARROW + "0x").getBytes(US_ASCII);
  private static final Pattern COUNT = Pattern.compile(TRAILER + "([0-9]{1,18})");

  private final Source source;
  private final Span key = new Span();
  private final Span value = new Span();

  private LdbReader(Source source) {
    this.source = source;
  }

  static void read(Source source) throws IOException {
    new LdbReader(source).read();
  }

  private void read() throws IOException {
    LineReader lines = new LineReader(source, source.stream(), Limits.row(2), this::checkStart);
    long entries = 0;
    boolean complete = false;
    while (lines.next()) {
      Span line = lines.line();
      line.trim();
      if (line.isEmpty()) {
        source.skip();
      } else if (line.startsWith(HEX_START)) {
        readEntry(lines.number(), line);
        entries++;
        complete = false;
      } else {
        checkTrailer(lines.number(), line, entries);
        entries = 0;
        complete = true;
      }
    }
    if (!complete) {
      throw source.error("the dump is cut short: it ends without '" + TRAILER + entries + "'");
    }
  }

  private void readEntry(long number, Span line) {
    int gap = line.find(' ', line.from);
    key.set(line.bytes, line.from, gap);
    if (!value.set(line.bytes, gap, line.to).startsWith(ARROW_TO_HEX)) {
      throw notHex(number);
    }
    value.from += ARROW.length();
    if (!key.decodeHex() || !value.decodeHex()) {
      throw notHex(number);
    }
    source.emit(number, key, value);
  }

  private void checkTrailer(long number, Span line, long entries) {
    Matcher count = COUNT.matcher(line.text());
    if (!count.matches()) {
      throw notHex(number);
    } else if (Long.parseLong(count.group(1)) != entries) {
      throw source.error(number, "the dump counts " + count.group(1) + " keys but has " + entries);
    }
  }

  private void checkStart(long number, Span start) {
    if (start.find(' ', start.from) - start.from > 2 * Limits.KEY + HEX_START.length) {
      throw source.error(number, Limits.keyTooLong());
    }
  }

  private InputException notHex(long number) {
    return source.error(number, "expected '0x6B6579 ==> 0x76616C', as ldb dump --hex writes");
  }
}
