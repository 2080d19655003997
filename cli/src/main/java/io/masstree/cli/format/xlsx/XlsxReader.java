package io.masstree.cli.format.xlsx;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.InputException;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.table.Table;
import io.masstree.cli.format.unpack.Unpacked;
import io.masstree.cli.format.xml.Xml;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of a workbook as a table. */
public final class XlsxReader {
  private static final int CHUNK = 64 << 10;

  private final Source source;
  private final Parts parts;
  private final Workbook workbook;
  private final SharedStrings strings;
  private final Styles styles;

  private XlsxReader(Source source, Parts parts, SharedStrings strings) throws IOException {
    this.source = source;
    this.parts = parts;
    this.workbook = new Workbook(source, parts);
    this.strings = strings;
    this.styles = new Styles(parts);
  }

  /** Reads a workbook, and tells {@code listener} how far it is. */
  public static void read(Source source, Unpacked file, UnpackListener listener)
      throws IOException {
    // A zip archive lists its files at its end, and the input may be a pipe.
    try (Spool archive = new Spool()) {
      byte[] chunk = new byte[CHUNK];
      for (int count = 0; count >= 0; count = file.stream().read(chunk)) {
        archive.append(chunk, count);
      }
      try (Parts parts = new Parts(source, archive, file.expansion(), listener);
          SharedStrings strings = new SharedStrings()) {
        new XlsxReader(source, parts, strings).read();
        parts.verifyRest();
      }
    }
  }

  private void read() throws IOException {
    Column wanted = source.options().sheet();
    Workbook.Sheet picked = wanted.isGiven() ? find(wanted) : null;
    workbook.readIfPresent("styles", styles::read);
    workbook.readIfPresent("sharedStrings", strings::read);
    Workbook.Sheet sheet = picked != null ? picked : likeliest();
    if (sheet == null) {
      source.note("found no data on show; the sheets are " + Column.list(names(any -> true)));
    } else {
      parts.read(sheet.part(), xml -> readSheet(sheet, xml));
    }
  }

  /**
   * Returns the first sheet that is on show and has data, but not a cover before what is wanted.
   */
  private Workbook.@Nullable Sheet likeliest() throws IOException {
    Workbook.Sheet first = null;
    for (Workbook.Sheet sheet : workbook.sheets()) {
      Source trial = source.trial("");
      Table.Promise promise =
          sheet.hidden()
              ? Table.Promise.EMPTY
              : parts.parse(sheet.part(), xml -> Table.appraise(trial, rowsOf(trial, xml)));
      if (promise == Table.Promise.WANTED || (promise == Table.Promise.DATA && first == null)) {
        return sheet;
      } else if (promise == Table.Promise.COVER && first == null) {
        first = sheet;
      }
    }
    return first;
  }

  private SheetRows rowsOf(Source counting, Xml xml) throws IOException {
    counting.countInRows();
    return new SheetRows(counting, xml, strings, styles, workbook.countsFrom1904());
  }

  private Workbook.Sheet find(Column wanted) {
    List<String> names = workbook.sheets().stream().map(Workbook.Sheet::name).toList();
    int[] places = wanted.placesIn(names);
    if (places.length == 0 && names.contains(wanted.toString())) {
      // No workbook has 2024 sheets, so this is a name.
      places = new int[] {names.indexOf(wanted.toString())};
    }
    if (places.length != 1) {
      throw source.error(
          "there is no single sheet " + wanted + "; the sheets are " + Column.list(names));
    }
    return workbook.sheets().get(places[0]);
  }

  private void readSheet(Workbook.Sheet sheet, Xml xml) throws IOException {
    SheetRows rows = rowsOf(source, xml);
    List<String> others = names(other -> !other.equals(sheet));
    String hint = others.isEmpty() ? "" : "; --sheet picks another of " + Column.list(others);
    String taken = "took the sheet " + Column.quote(sheet.name()) + hint;
    source.note(taken);
    try {
      Table.read(source, rows);
    } catch (InputException refusal) {
      throw new InputException(refusal.getMessage() + " (" + taken + ")");
    }
    if (rows.hasLinks()) {
      source.note("some cells are links: their text was read, and not where they lead");
    }
  }

  private List<String> names(Predicate<Workbook.Sheet> which) {
    return workbook.sheets().stream().filter(which).map(Workbook.Sheet::name).toList();
  }
}
