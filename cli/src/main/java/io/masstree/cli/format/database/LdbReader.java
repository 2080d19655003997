package io.masstree.cli.format.database;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Format;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.LineReader;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads what RocksDB's {@code ldb} writes. A dump ends with a count, which shows that nothing is
 * missing. A scan has none, and has a colon or, in newer versions, the dump's arrow in each line.
 */
public final class LdbReader {
  public static final String ARROW = " ==> ";
  public static final String TRAILER = "Keys in range: ";

  private static final String COLON = " : ";
  private static final String HEX = "0x\\p{XDigit}*+";
  private static final byte[] HEX_START = "0x".getBytes(US_ASCII);
  private static final Pattern COUNT = Pattern.compile(TRAILER + "([0-9]{1,18})");
  private static final Pattern DUMP_LINE = Pattern.compile(HEX + ARROW + "0x.*|" + TRAILER + "0");
  private static final Pattern SCAN_LINE = Pattern.compile(HEX + COLON + HEX + "\\s*+");

  private final Source source;
  private final LineReader lines;
  private final boolean scan;
  private final byte[] separator;
  private final boolean hexKeys;
  private final boolean hexValues;
  private final Span key = new Span();
  private final Span value = new Span();
  private long entries;
  private boolean counted;

  private LdbReader(Source source, Format format) {
    List<String> first = source.firstLines();
    String line = first.isEmpty() ? "" : first.get(0);
    boolean colon = line.contains(COLON) && !line.contains(ARROW);
    String between = colon ? COLON : ARROW;
    this.source = source;
    this.lines = new LineReader(source, Limits.row(2), this::checkStart);
    this.scan = format == Format.LDB_SCAN || SCAN_LINE.matcher(line).matches();
    this.separator = (scan ? between : ARROW).getBytes(US_ASCII);
    this.hexKeys = !scan || holdsForMost(first, HEX + between + ".*");
    this.hexValues = !scan || holdsForMost(first, ".*" + between + HEX + "\\s*+");
  }

  /** Returns which of ldb's outputs a file's first lines show, or null. */
  public static @Nullable Format formatOf(List<String> lines) {
    String first = lines.get(0);
    if (SCAN_LINE.matcher(first).matches()) {
      return Format.LDB_SCAN;
    }
    boolean dump =
        DUMP_LINE.matcher(first).matches()
            || (first.contains(ARROW)
                && lines.stream()
                    .allMatch(line -> line.contains(ARROW) || line.startsWith(TRAILER)));
    return dump ? Format.LDB : null;
  }

  /** Returns whether lines look like a scan without {@code --hex}, as a list of keys may too. */
  public static boolean mayBePlainScan(List<String> lines) {
    return lines.size() > 1 && lines.stream().allMatch(line -> line.contains(COLON));
  }

  public static void read(Source source, Format format) throws IOException {
    new LdbReader(source, format).read();
  }

  private static boolean holdsForMost(List<String> lines, String regex) {
    Pattern pattern = Pattern.compile(regex);
    return 2 * lines.stream().filter(pattern.asMatchPredicate()).count() >= lines.size();
  }

  private void read() throws IOException {
    source.readRows(this::readLine);
    if (!scan && !counted) {
      throw source.error(
          "the dump is cut short: it ends without '%s%s' (--format ldb-scan reads a scan, which has no count)"
              .formatted(TRAILER, entries));
    } else if (scan && lines.endsWithinLine()) {
      source.note("the last line has no line end, so the scan may be cut short");
    }
    if (!hexKeys || !hexValues) {
      source.note("read text as it is; only ldb scan --hex shows every byte");
    }
  }

  private boolean readLine() throws IOException {
    if (!lines.next()) {
      return false;
    }
    Span line = lines.line();
    if (hexKeys && hexValues) {
      line.trim();
    }
    if (line.isEmpty()) {
      source.skip();
    } else if (!line.holds(line.from, 'K') || !readTrailer(line)) {
      entries++;
      counted = false;
      readEntry(line);
    }
    return true;
  }

  private void readEntry(Span line) {
    int gap = findSeparator(line, line.from);
    if (gap == line.to) {
      throw malformed();
    } else if (!hexKeys && !hexValues && findSeparator(line, gap + 1) < line.to) {
      throw source.badRow(lines.number(), "it is unclear where the key ends; use ldb scan --hex");
    }
    key.set(line.bytes, line.from, gap);
    value.set(line.bytes, gap + separator.length, line.to);
    if ((hexKeys && !decode(key)) || (hexValues && !decode(value))) {
      throw malformed();
    }
    source.emit(lines.number(), key, value);
  }

  private static boolean decode(Span hex) {
    return hex.startsWith(HEX_START) && hex.decodeHex();
  }

  private int findSeparator(Span line, int from) {
    int at = line.find(' ', from);
    while (at < line.to && !value.set(line.bytes, at, line.to).startsWith(separator)) {
      at = line.find(' ', at + 1);
    }
    return at;
  }

  /** Returns whether the line is a dump's last, and refuses one that counts other entries. */
  private boolean readTrailer(Span line) {
    Matcher count = COUNT.matcher(line.text());
    if (!count.matches()) {
      return false;
    } else if (Long.parseLong(count.group(1)) != entries) {
      throw source.error(
          lines.number(), "the dump counts " + count.group(1) + " keys but has " + entries);
    }
    entries = 0;
    counted = true;
    return true;
  }

  private void checkStart(long number, Span start) {
    if (findSeparator(start, start.from) - start.from
        > 2 * Limits.KEY + HEX_START.length + ARROW.length()) {
      throw source.error(number, Limits.keyTooLong());
    }
  }

  private BadRowException malformed() {
    String example = "0x6B6579" + new String(separator, US_ASCII) + "0x76616C";
    return source.badRow(
        lines.number(),
        "expected '" + example + "', as ldb " + (scan ? "scan" : "dump") + " --hex writes");
  }
}
