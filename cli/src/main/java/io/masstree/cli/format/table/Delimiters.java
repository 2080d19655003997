package io.masstree.cli.format.table;

import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.unpack.FileNames;
import io.masstree.cli.text.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Tells a table's delimiter from its first rows. Keys may hold commas, so a cut needs evidence. */
public final class Delimiters {
  private static final List<Character> USUAL = List.of('\t', ',', ';');

  /** A table may have this share of rows that lack their value. */
  private static final int SHORT_ROWS_PERCENT = 10;

  /** Of two delimiters that most rows have, the better is the greater. */
  private static final Comparator<Split> BY_EVIDENCE =
      Comparator.comparing(
              (Split split) ->
                  split.delimiter() == '\t' && split.regularRows() == split.rows.size())
          .thenComparing(Split::strayQuotes, Comparator.reverseOrder())
          .thenComparing(split -> split.cleanestCut() != Cut.WITHIN_FIELD)
          .thenComparing(Split::regularRows)
          .thenComparing(split -> split.delimiter() == '\t')
          .thenComparing(Split::cleanestCut);

  private Delimiters() {}

  /** Returns whether most of several lines have a delimiter of CSV. */
  public static boolean areInMost(List<String> lines) {
    return lines.size() > 1 && ",;|".chars().anyMatch(c -> 2 * count(lines, c) > lines.size());
  }

  /**
   * Returns whether a file that is not called CSV has its form: several rows of the same fields.
   */
  public static boolean showCsv(Source source) throws IOException {
    if (Dialect.declaredIn(source) != null) {
      return true;
    }
    for (char delimiter : new char[] {',', ';'}) {
      if (count(source.firstLines(), delimiter) > 1) {
        Split split = new Split(source, delimiter, true);
        boolean regular = split.rows.size() > 1 && split.regularRows() == split.rows.size();
        if ((regular && !split.cutsSurts()) || (split.cutsMostRows() && split.isAttested())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns the delimiter or {@link Dialect#ONE_COLUMN}, or refuses a file that leaves it open. */
  static int choose(Source source, boolean quoted) throws IOException {
    InputOptions options = source.options();
    List<Split> splits = new ArrayList<>();
    for (char delimiter : USUAL) {
      splits.add(new Split(source, delimiter, quoted));
    }
    boolean needsColumns = Math.max(options.keyColumn().reach(), options.valueColumn().reach()) > 1;
    Split named =
        Collections.max(splits, Comparator.comparing(split -> headerWidth(split, options)));
    if (headerWidth(named, options) > (needsColumns ? 1 : 0)) {
      return headerWidth(named, options) > 1 ? named.delimiter() : Dialect.ONE_COLUMN;
    }
    List<Split> likely = filter(splits, Split::cutsMostRows);
    if (likely.isEmpty()) {
      likely =
          filter(splits, split -> split.isAttested() || (needsColumns && !split.cutRows.isEmpty()));
    }
    List<String> lines = source.firstLines();
    if (likely.isEmpty() && lines.size() > 1 && count(lines, '|') == lines.size()) {
      throw source.error(
          "every row has a '|'; give --delimiter '|' to split there, or --format lines to take each whole line as a key");
    } else if (likely.isEmpty()) {
      // A quote that opens after a delimiter shows that delimiter, even if it never closes.
      Split broken = Collections.max(splits, Comparator.comparing(Split::malformed));
      return broken.malformed() > splits.get(0).malformed()
          ? broken.delimiter()
          : Dialect.ONE_COLUMN;
    }
    Split best = best(source, likely);
    boolean certain =
        needsColumns || options.namesColumns() || best.delimiter() == '\t' || best.isAttested();
    return certain || isTable(source, best) ? best.delimiter() : Dialect.ONE_COLUMN;
  }

  private static Split best(Source source, List<Split> likely) {
    Split best = Collections.max(likely, BY_EVIDENCE);
    if (likely.stream().anyMatch(other -> other != best && rivals(other, best))) {
      throw source.error(
          "its rows split as well at commas as at semicolons; give --delimiter , or --delimiter ';',"
              + " or --format lines to take each whole line as a key");
    }
    return best;
  }

  /** More regular rows do not settle it, if they leave a clean cut of the other in every key. */
  private static boolean rivals(Split other, Split best) {
    boolean inEveryKey =
        best.rows.stream().allMatch(row -> row.at(0).indexOf(other.delimiter()) >= 0);
    return BY_EVIDENCE.compare(other, best) == 0
        || (inEveryKey
            && best.delimiter() != '\t'
            && other.cleanestCut() == Cut.CLEAN
            && !best.isAttested());
  }

  /** Tells a table from a list whose keys hold the delimiter, and refuses what may be either. */
  private static boolean isTable(Source source, Split split) {
    InputOptions options = source.options();
    int cut = split.cutRows.size();
    boolean mayBeUrls = split.firstCuts(Cut::mayBeOneUrl) == cut;
    boolean withinUrls = mayBeUrls && split.firstCuts(Cut::isWithinUrl) == cut;
    boolean plainlyUrls =
        split.cutsSurts() || (mayBeUrls && 2 * split.firstCuts(Cut::continuesUrl) > cut);
    long uncutUrls =
        split.rows.stream().filter(row -> row.width() == 1 && Shape.isUrl(row.at(0))).count();
    if (hasLoneHeader(split, options, mayBeUrls)
        || (uncutUrls > 0 && (withinUrls || plainlyUrls))) {
      return false;
    } else if (options.format() != null
        || options.picksColumns()
        || Boolean.TRUE.equals(options.header())) {
      return true;
    }
    boolean calledCsv = FileNames.extension(source.name()).equals("csv");
    boolean doubtful =
        plainlyUrls
            || (mayBeUrls && 100 * uncutUrls > (long) SHORT_ROWS_PERCENT * split.rows.size())
            || (withinUrls && (!calledCsv || split.collapsedRows() > 0))
            || (!calledCsv && mayBeListOfPhrases(split));
    if (doubtful) {
      throw source.error(
          split.cutRows.get(0).line(),
          "the %s may separate fields or be part of the keys; give --delimiter '%s' to split there, or --format lines to take each whole line as a key"
              .formatted(split.dialect.describe(), (char) split.delimiter()));
    }
    return true;
  }

  private static boolean hasLoneHeader(Split split, InputOptions options, boolean mayBeUrls) {
    Cells first = split.rows.get(0);
    boolean header =
        Boolean.TRUE.equals(options.header())
            || (mayBeUrls && Shape.of(first.at(0)) == Shape.OTHER && Header.namesAddresses(first));
    return first.width() == 1 && header;
  }

  /** "Smith, John" is one key, and so may be rows that mostly share what precedes their comma. */
  private static boolean mayBeListOfPhrases(Split split) {
    long besideUrls =
        split.firstCuts(
            (left, comma, right) ->
                Shape.isUrl(right.strip())
                    || (Shape.isUrl(left) && !Cut.mayBeOneUrl(left, comma, right)));
    long prose =
        split.firstCuts(
            (left, comma, right) -> right.startsWith(" ") && Shape.of(right) == Shape.OTHER);
    return besideUrls == 0
        && (prose == split.cutRows.size() || 2 * split.collapsedRows() > split.rows.size());
  }

  /** Returns the width of the row that has the named columns, or 0. */
  private static int headerWidth(Split split, InputOptions options) {
    int header = Header.named(split.rows, options);
    return header == Header.NONE ? 0 : split.rows.get(header).width();
  }

  private static List<Split> filter(List<Split> splits, Predicate<Split> test) {
    return splits.stream().filter(test).toList();
  }

  private static long count(List<String> lines, int delimiter) {
    return lines.stream().filter(line -> line.indexOf(delimiter) >= 0).count();
  }
}
