package io.masstree.cli.format.xlsx;

import io.masstree.cli.format.xml.Xml;
import io.masstree.cli.text.Amounts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The number format of each of a workbook's cell styles. */
final class Styles {
  /** Excel itself has room for 65,490 styles. */
  private static final int MOST_STYLES = 1 << 18;

  private final Parts parts;
  private final Map<Long, CellFormat> formats = new HashMap<>();
  private final List<CellFormat> styles = new ArrayList<>();

  Styles(Parts parts) {
    this.parts = parts;
  }

  void read(Xml xml) throws IOException {
    while (xml.nextChild(1)) {
      boolean ofFormats = xml.name().equals("numFmts");
      boolean ofCells = xml.name().equals("cellXfs");
      while ((ofFormats || ofCells) && xml.nextChild(2)) {
        long id = SheetRows.parseIndex(xml.attribute("numFmtId"));
        if (ofFormats) {
          formats.put(id, CellFormat.of(xml.attribute("formatCode")));
        } else {
          styles.add(formats.computeIfAbsent(id, builtIn -> CellFormat.of(codeOf(builtIn))));
        }
        if (Math.max(formats.size(), styles.size()) > MOST_STYLES) {
          throw parts.damaged(
              "it has more styles than the limit of " + Amounts.number(MOST_STYLES));
        }
      }
    }
  }

  CellFormat formatOf(long style) {
    return style >= 0 && style < styles.size() ? styles.get((int) style) : CellFormat.GENERAL;
  }

  /** Returns as much of a built-in format as matters. Those from 27 on are of Asian locales. */
  private static String codeOf(long id) {
    return switch ((int) Math.min(id, Integer.MAX_VALUE)) {
      case 2, 4, 7, 8, 39, 40, 43, 44 -> "0.00";
      case 9 -> "0%";
      case 10 -> "0.00%";
      case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58 ->
          "y-m-d";
      case 18, 19, 20, 21, 32, 33, 45 -> "h:m:s";
      case 22 -> "y-m-d h:m";
      case 46 -> "[h]:m:s";
      case 47 -> "m:s.0";
      default -> "";
    };
  }
}
