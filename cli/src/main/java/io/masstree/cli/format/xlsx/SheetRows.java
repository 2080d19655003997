package io.masstree.cli.format.xlsx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.format.table.Row;
import io.masstree.cli.format.table.Rows;
import io.masstree.cli.format.xml.Xml;
import java.io.IOException;

/** The rows of one sheet, with each cell as the text that it shows. */
final class SheetRows implements Rows {
  private static final int LETTERS = 26;
  private static final int MOST_DIGITS = 9;
  private static final byte[] NOTHING = {};

  /** The depths of the elements worksheet, sheetData, row and c. */
  private static final int SHEET = 1;

  private static final int DATA = 2;
  private static final int ROW = 3;
  private static final int CELL = 4;

  private final Source source;
  private final Xml xml;
  private final SharedStrings strings;
  private final Styles styles;
  private final boolean countsFrom1904;
  private final int limit = Limits.row(1);
  private final Tally hidden;
  private boolean inData;
  private long number;

  SheetRows(Source source, Xml xml, SharedStrings strings, Styles styles, boolean countsFrom1904)
      throws IOException {
    this.source = source;
    this.xml = xml;
    this.strings = strings;
    this.styles = styles;
    this.countsFrom1904 = countsFrom1904;
    this.hidden = source.tally("had been hidden in the sheet, and counted like the others");
    this.inData = moveTo("sheetData");
  }

  /** Returns a number that is not negative, or -1 if the text is none. */
  static long parseIndex(String text) {
    long index = text.isEmpty() || text.length() > MOST_DIGITS ? -1 : 0;
    for (int at = 0; at < text.length() && index >= 0; at++) {
      int digit = text.charAt(at) - '0';
      index = digit >= 0 && digit <= 9 ? 10 * index + digit : -1;
    }
    return index;
  }

  @Override
  public boolean next(Row row) throws IOException {
    inData = inData && xml.nextChild(DATA);
    if (!inData) {
      return false;
    }
    number = Math.max(number + 1, parseIndex(xml.attribute("r")));
    boolean isHidden = xml.flag("hidden");
    row.start(number);
    for (int column = 0; xml.nextChild(ROW); ) {
      if (xml.name().equals("c")) {
        column = columnOf(xml.attribute("r"), column);
        readCell(row, column++);
      }
    }
    if (isHidden && row.width() > 0) {
      hidden.add(number);
    }
    return true;
  }

  @Override
  public boolean omitsBlankCells() {
    return true;
  }

  /** Moves past the rows, and returns whether any cell is a link. */
  boolean hasLinks() throws IOException {
    return moveTo("hyperlinks");
  }

  private boolean moveTo(String element) throws IOException {
    while (xml.nextChild(SHEET)) {
      if (xml.name().equals(element)) {
        return true;
      }
    }
    return false;
  }

  /** A cell without a reference such as "C7" follows the one before. */
  private int columnOf(String reference, int next) {
    int letters = 0;
    for (int at = 0; at < reference.length() && letters <= Limits.COLUMNS; at++) {
      int letter = Character.toUpperCase(reference.charAt(at)) - 'A';
      letters = letter >= 0 && letter < LETTERS ? letters * LETTERS + letter + 1 : letters;
    }
    int column = letters == 0 ? next : letters - 1;
    if (column < next || column >= Limits.COLUMNS) {
      throw source.error(
          number,
          "the cell " + Column.quote(reference) + " is out of order or past the limit of columns");
    }
    return column;
  }

  private void readCell(Row row, int column) throws IOException {
    String type = xml.attribute("t");
    CellFormat format = styles.formatOf(Math.max(0, parseIndex(xml.attribute("s"))));
    String stored = null;
    boolean formula = false;
    while (xml.nextChild(CELL)) {
      switch (xml.name()) {
        case "v" -> stored = xml.text();
        case "is" -> stored = SharedStrings.richText(xml);
        case "f" -> formula = true;
        default -> {}
      }
    }
    byte[] text = stored == null || stored.isEmpty() ? NOTHING : textOf(type, stored, format);
    if (formula && (stored == null || (stored.isEmpty() && !type.equals("str")))) {
      text = "=".getBytes(UTF_8);
      row.unfit(column, "a formula has no stored result; save the workbook from a spreadsheet");
    } else if (type.equals("e")) {
      row.unfitAsKey(column, "the key is the error " + Column.quote(String.valueOf(stored)));
    }
    if (row.length() + text.length > limit) {
      throw source.error(number, Limits.rowTooLong(limit));
    } else if (text.length > 0) {
      row.put(column, text);
    }
  }

  private byte[] textOf(String type, String stored, CellFormat format) throws IOException {
    if (type.equals("s")) {
      byte[] shared = strings.get(parseIndex(stored.strip()));
      if (shared == null) {
        throw source.error(number, "the workbook is damaged: a cell's text is missing");
      }
      return shared;
    }
    String text =
        switch (type) {
          case "", "n" -> numberOf(stored.strip(), format);
          case "b" -> stored.equals("0") || stored.equals("false") ? "FALSE" : "TRUE";
          case "d" ->
              stored
                  .replaceFirst("T00:00:00(\\.0+)?Z?$", "")
                  .replaceFirst("^T", "")
                  .replace('T', ' ');
          case "str" -> SharedStrings.unescape(stored);
          default -> stored;
        };
    return text.getBytes(UTF_8);
  }

  /** Some programs write text without saying so. */
  private String numberOf(String stored, CellFormat format) {
    try {
      boolean numeric = !stored.isEmpty() && Character.isDigit(stored.charAt(stored.length() - 1));
      return numeric ? format.write(stored, countsFrom1904) : stored;
    } catch (NumberFormatException text) {
      return stored;
    }
  }
}
