package io.masstree.cli.format.xlsx;

import io.masstree.cli.format.source.Column;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.xml.Xml;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a workbook says of itself: its sheets, and where their texts and formats are. */
final class Workbook {
  /** A sheet of cells, and the part that holds them. */
  record Sheet(String name, String part, boolean hidden) {}

  private record Relation(String kind, String part) {}

  private static final int MOST_RELATIONS = 10_000;
  private static final int LONGEST_NAME = 255;

  private final Parts parts;
  private final Map<String, Relation> relations;
  private final List<Sheet> sheets = new ArrayList<>();
  private boolean countsFrom1904;

  Workbook(Source source, Parts parts) throws IOException {
    this.parts = parts;
    String main =
        Objects.requireNonNullElse(find(relationsOf(""), "officeDocument"), "xl/workbook.xml");
    if (main.endsWith(".bin")) {
      throw source.error("this is a binary workbook (xlsb); save it as xlsx or CSV");
    } else if (!parts.has(main)) {
      throw source.error("this is a zip archive with no workbook in it; unpack it first");
    }
    this.relations = relationsOf(main);
    parts.read(
        main,
        xml -> {
          if (!xml.name().equals("workbook")) {
            throw source.error("this is an Office document, but not a workbook");
          }
          readWorkbook(xml);
        });
  }

  List<Sheet> sheets() {
    return sheets;
  }

  /** Returns whether day 0 is 1 January 1904, as in workbooks from old Macs. */
  boolean countsFrom1904() {
    return countsFrom1904;
  }

  /** Has the part of that kind read, if there is one. */
  void readIfPresent(String kind, Parts.PartReader reader) throws IOException {
    String part = find(relations, kind);
    if (part != null && parts.has(part)) {
      parts.read(part, reader);
    }
  }

  private void readWorkbook(Xml xml) throws IOException {
    while (xml.nextChild(1)) {
      if (xml.name().equals("workbookPr")) {
        countsFrom1904 = xml.flag("date1904");
      } else if (xml.name().equals("sheets")) {
        while (xml.nextChild(2)) {
          addSheet(xml);
        }
      }
    }
  }

  private void addSheet(Xml xml) {
    String name = bounded(xml.attribute("name"), sheets.size());
    Relation relation = relations.get(xml.attribute("id"));
    if (relation != null && relation.kind.equals("worksheet")) {
      boolean hidden = xml.attribute("state").toLowerCase(Locale.ROOT).endsWith("hidden");
      sheets.add(new Sheet(name, relation.part, hidden));
    } else if (relation == null && !xml.attribute("id").isEmpty()) {
      throw parts.damaged("the sheet " + Column.quote(name) + " is missing");
    }
  }

  /** Returns the parts that a part refers to, by their ids. */
  private Map<String, Relation> relationsOf(String part) throws IOException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
    Map<String, Relation> found = new LinkedHashMap<>();
    if (parts.has(list)) {
      parts.read(
          list,
          xml -> {
            while (xml.nextChild(1)) {
              if (!xml.attribute("TargetMode").equals("External")) {
                String type = bounded(xml.attribute("Type"), found.size());
                String target = resolve(folder, bounded(xml.attribute("Target"), found.size()));
                Relation relation = new Relation(type.substring(type.lastIndexOf('/') + 1), target);
                found.put(bounded(xml.attribute("Id"), found.size()), relation);
              }
            }
          });
    }
    return found;
  }

  private String bounded(String name, int count) {
    if (name.length() > LONGEST_NAME || count == MOST_RELATIONS) {
      throw parts.damaged(
          "its parts are over the limit in number, or in the length of their names");
    }
    return name;
  }

  private static String resolve(String folder, String target) {
    String path = target.startsWith("/") ? target.substring(1) : folder + target;
    return path.replace("/./", "/").replaceAll("[^/]++/\\.\\./", "");
  }

  private static @Nullable String find(Map<String, Relation> relations, String kind) {
    return relations.values().stream()
        .filter(relation -> relation.kind.equals(kind))
        .map(Relation::part)
        .findFirst()
        .orElse(null);
  }
}
