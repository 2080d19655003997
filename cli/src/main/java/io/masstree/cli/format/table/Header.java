package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Shape;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the row that names a table's columns. Any rows above it are titles. */
public final class Header {
  static final int NONE = -1;

  private static final int MOST_TITLES = 10;
  private static final int ROWS_COMPARED = 100;
  private static final int COLUMNS_COMPARED = 100;

  /** So many cells of one shape make a column, above which any other text stands out. */
  private static final int ROWS_FOR_A_PATTERN = 3;

  private static final int PERCENT_FOR_A_PATTERN = 80;
  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  private static final Set<String> NAMES_OF_ADDRESSES =
      words(
          "url uri urlkey link href loc address adresse seed site website webpage page domain host"
              + " hostname email sitemap source target original");

  private static final Set<String> OTHER_NAMES =
      words(
          "key value id name title label description note comment type category status code count"
              + " number total amount price size length rank score age year date time timestamp"
              + " lastmod text content word tag");

  /** What stands in a row of data for a missing value. */
  private static final Set<String> PLACEHOLDERS =
      words("n/a #n/a na nan nil none null unknown tbd missing error true false");

  private Header() {}

  /** Returns whether the first of a list's lines is plainly its header. */
  public static boolean topsList(List<String> lines) {
    if (lines.size() < 2 || lines.get(0).startsWith("#") || Shape.of(lines.get(0)) != Shape.OTHER) {
      return false;
    }
    return isPlainly(lines.stream().map(line -> new Cells(0, List.of(line))).toList(), 0, true);
  }

  /** Notes that a line was taken as the header, and how to prevent that if it was a guess. */
  public static void note(Source source, long line) {
    InputOptions options = source.options();
    boolean guessed = options.header() == null && !options.namesColumns();
    source.note(
        "took "
            + source.place(line)
            + " as the header"
            + (guessed ? " (--no-header loads it)" : ""));
  }

  /** Returns the index of the row that has all the named columns, or {@link #NONE}. */
  static int named(List<Cells> rows, InputOptions options) {
    Column key = options.keyColumn();
    Column value = options.valueColumn();
    int[] matches =
        IntStream.range(0, options.namesColumns() ? Math.min(rows.size(), ROWS_COMPARED) : 0)
            .filter(index -> has(rows.get(index), key) && has(rows.get(index), value))
            .limit(2)
            .toArray();
    // A title may happen to equal a column's name, but then it stands alone in its row.
    boolean titled =
        matches.length > 1
            && rows.get(matches[0]).filled() == 1
            && rows.get(matches[1]).filled() > 1;
    return matches.length == 0 ? NONE : matches[titled ? 1 : 0];
  }

  /** Returns the index of the row that was probably meant as the header: the first not a title. */
  static int likeliest(List<Cells> rows) {
    int widest = rows.stream().mapToInt(Cells::filled).max().orElseThrow();
    return IntStream.range(0, rows.size())
        .filter(index -> 2 * rows.get(index).filled() > widest)
        .findFirst()
        .orElse(0);
  }

  /**
   * Returns the index of the row that is plainly a header, or {@link #NONE}.
   *
   * @param anyNames whether text counts as a name for standing out, or only if it is a usual one
   */
  static int plain(List<Cells> rows, boolean anyNames) {
    int found = NONE;
    boolean titlesOnly = true;
    for (int index = 0; index < Math.min(rows.size(), MOST_TITLES + 1); index++) {
      Cells row = rows.get(index);
      boolean telling =
          index == 0
              || namesAddresses(row)
              || (titlesOnly && (hasUsualName(row) || row.filled() > 1));
      if (telling
          && (found == NONE || outranks(row, rows.get(found)))
          && isPlainly(rows, index, anyNames)) {
        found = index;
      }
      Set<Shape> shapes = shapes(row);
      if (shapes.contains(Shape.ADDRESS) || shapes.contains(Shape.NUMBER) || !anyNames) {
        break;
      }
      titlesOnly &= row.filled() == 1;
    }
    return found;
  }

  /** Returns whether the row has a usual name for a column of URLs. */
  static boolean namesAddresses(Cells row) {
    return row.texts().stream().anyMatch(text -> mentions(text, NAMES_OF_ADDRESSES));
  }

  /** Returns whether the only row of an exported table is its header. */
  static boolean standsAlone(Cells row) {
    return hasOnlyUsualNames(row)
        || (!shapes(row).contains(Shape.ADDRESS)
            && isAmong(Column.loosen(row.at(0)), NAMES_OF_ADDRESSES));
  }

  /** Returns whether a row is the header though one above it might be, which is then a title. */
  private static boolean outranks(Cells row, Cells above) {
    return above.filled() == 1
        ? row.filled() > 1 || row.texts().stream().anyMatch(Header::isUsual)
        : !namesAddresses(above) && namesAddresses(row);
  }

  private static boolean isPlainly(List<Cells> rows, int index, boolean anyNames) {
    Cells row = rows.get(index);
    List<Cells> below = rows.subList(index + 1, Math.min(rows.size(), index + 1 + ROWS_COMPARED));
    Set<Shape> shapes = shapes(row);
    if (below.isEmpty() || shapes.contains(Shape.ADDRESS) || shapes.contains(Shape.DATE)) {
      return false;
    }
    // A year may name a column, but a number speaks more for a row of data.
    boolean onlyText = !shapes.contains(Shape.NUMBER);
    for (int column = 0; column < Math.min(row.width(), COLUMNS_COMPARED); column++) {
      String name = row.at(column);
      List<String> cells = Cells.column(below, column);
      if (isName(name) && !cells.isEmpty()) {
        int addresses = percent(cells, Shape.ADDRESS);
        boolean figures = percent(cells, Shape.NUMBER) == 100 || percent(cells, Shape.DATE) == 100;
        boolean usual = mentions(name, NAMES_OF_ADDRESSES) || mentions(name, OTHER_NAMES);
        boolean many = anyNames && cells.size() >= ROWS_FOR_A_PATTERN;
        boolean beside = anyNames && row.filled() > 1;
        if ((mentions(name, NAMES_OF_ADDRESSES) && addresses >= 50)
            || (onlyText && addresses >= PERCENT_FOR_A_PATTERN && (usual || many || beside))
            || (onlyText && figures && (usual || (many && beside)))) {
          return true;
        }
      }
    }
    return row.texts().equals(List.of("key", "value"))
        || (hasOnlyUsualNames(row) && below.stream().noneMatch(other -> isUsual(other.at(0))));
  }

  /** Returns whether a row has several cells, each a usual name such as "key" or "title". */
  private static boolean hasOnlyUsualNames(Cells row) {
    return row.filled() > 1
        && row.texts().stream().allMatch(text -> text.isBlank() || isUsual(text));
  }

  private static boolean hasUsualName(Cells row) {
    return row.texts().stream().anyMatch(Header::isUsual) || namesAddresses(row);
  }

  private static boolean isName(String text) {
    return text.chars().anyMatch(Character::isLetter)
        && Shape.of(text) == Shape.OTHER
        && !text.strip().startsWith("/")
        && !text.matches("[a-z]++:\\S++")
        && !PLACEHOLDERS.contains(Column.loosen(text));
  }

  private static boolean isUsual(String text) {
    return isAmong(Column.loosen(text), NAMES_OF_ADDRESSES)
        || isAmong(Column.loosen(text), OTHER_NAMES);
  }

  private static boolean mentions(String text, Set<String> names) {
    return isAmong(Column.loosen(text), names)
        || BETWEEN_WORDS.splitAsStream(text).anyMatch(word -> isAmong(Column.loosen(word), names));
  }

  private static boolean isAmong(String word, Set<String> names) {
    return names.contains(word)
        || (word.endsWith("s") && names.contains(word.substring(0, word.length() - 1)));
  }

  private static int percent(List<String> cells, Shape shape) {
    return (int)
        (100 * cells.stream().filter(text -> Shape.of(text) == shape).count() / cells.size());
  }

  private static Set<Shape> shapes(Cells row) {
    return row.texts().stream().map(Shape::of).collect(Collectors.toSet());
  }

  private static boolean has(Cells row, Column column) {
    return !column.isNamed() || column.placesIn(row.texts()).length > 0;
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" ", -1));
  }
}
