package io.masstree.cli.format.lines;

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
 * Reads a web archive's index, CDX or CDXJ. The URL and the time, which are the first two fields,
 * make the key together, since one URL has many captures. The rest of the line is the value.
 */
public final class CdxReader {
  private static final Pattern LEGEND = Pattern.compile(" ?CDX( [A-Za-z])++ *+");
  private static final Pattern CAPTURE =
      Pattern.compile("[^ \t]++ (\\d{12,17}|\\d{4}-\\d\\d-\\d\\dT\\S++) (\\{|\\S++ \\S)");

  /** The metadata of CDXJ, such as {@code !OpenWayback-CDXJ 1.0} and {@code @meta {...}}. */
  private static final Pattern METADATA =
      Pattern.compile("!OpenWayback-CDXJ .*|[!@][a-z]++ (\\d++ )?[\\[{\"].*");

  private static final int SHORTEST_TIME = "yyyy".length();

  private final Source source;
  private final LineReader lines;
  private final Span key = new Span();
  private final Span value = new Span();

  private CdxReader(Source source) {
    this.source = source;
    this.lines = new LineReader(source, Limits.row(1), this::checkStart);
  }

  /** Returns the kind of index that a file's first lines show, or null. */
  public static @Nullable Format formatOf(List<String> lines) {
    if (LEGEND.matcher(lines.get(0)).matches()) {
      return Format.CDX;
    }
    int captures = 0;
    int others = 0;
    boolean json = false;
    for (String line : lines) {
      Matcher capture = CAPTURE.matcher(line);
      if (line.indexOf(' ') >= 0 && capture.lookingAt()) {
        captures++;
        json |= capture.group(2).equals("{");
      } else if (!isMetadata(line)) {
        others++;
      }
    }
    return captures <= others ? null : json ? Format.CDXJ : Format.CDX;
  }

  public static void read(Source source) throws IOException {
    source.note("keys from the URL and the time, values from the rest of the line");
    source.readRows(new CdxReader(source)::readLine);
  }

  private boolean readLine() throws IOException {
    if (!lines.next()) {
      return false;
    }
    Span line = lines.text();
    int afterUrl = line.find(' ', line.from);
    int afterTime = line.find(' ', Math.min(afterUrl + 1, line.to));
    if (afterUrl > line.from && afterTime < line.to && isTime(line, afterUrl + 1, afterTime)) {
      key.set(line.bytes, line.from, afterTime);
      source.emitText(lines.number(), key, value.set(line.bytes, afterTime + 1, line.to));
    } else if (line.isBlank() || LEGEND.matcher(line.text()).matches() || isMetadata(line.text())) {
      source.skip();
    } else {
      throw source.badRow(
          lines.number(), "expected a URL, a time and more fields between spaces, as CDX has");
    }
    return true;
  }

  private static boolean isMetadata(String line) {
    return (line.startsWith("!") || line.startsWith("@")) && METADATA.matcher(line).matches();
  }

  private static boolean isTime(Span line, int from, int to) {
    int at = from;
    while (at < to && line.bytes[at] >= '0' && line.bytes[at] <= '9') {
      at++;
    }
    return at - from >= SHORTEST_TIME && (at == to || line.bytes[at] == '-');
  }

  private void checkStart(long line, Span start) {
    if (source.exceedsKeyLimit(start.find(' ', start.from) - start.from)) {
      throw source.badRow(line, Limits.keyTooLong());
    }
  }
}
