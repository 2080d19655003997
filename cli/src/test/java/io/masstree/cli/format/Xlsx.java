package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds a workbook from the XML of its parts. */
public final class Xlsx {
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private final Map<String, String> parts = new LinkedHashMap<>();
  private final StringBuilder sheets = new StringBuilder();
  private final StringBuilder relations = new StringBuilder();
  private String properties = "";

  /** Returns rows of inline text, from cells between commas and rows between spaces. */
  public static String rows(String cells) {
    return Stream.of(cells.split(" "))
        .map(
            row ->
                Stream.of(row.split(","))
                    .map(Xlsx::cell)
                    .collect(Collectors.joining("", "<row>", "</row>")))
        .collect(Collectors.joining());
  }

  static String cell(String text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
  }

  public Xlsx sheet(String name, String rows) {
    return sheet(name, "visible", rows);
  }

  Xlsx sheet(String name, String state, String rows) {
    String id = relate("worksheet", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>");
    sheets.append("<sheet name='%s' state='%s' r:id='%s'/>".formatted(name, state, id));
    return this;
  }

  Xlsx strings(String items) {
    relate("sharedStrings", "<sst>" + items + "</sst>");
    return this;
  }

  /** Makes style 1 a format: a built-in one's number, or a code. */
  Xlsx format(String format) {
    boolean builtIn = format.matches("[1-9]\\d?");
    relate(
        "styles",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='%s'/></numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf numFmtId='%s'/></cellXfs></styleSheet>"
            .formatted(format, builtIn ? format : "164"));
    return this;
  }

  Xlsx from1904() {
    properties = "<workbookPr date1904='1'/>";
    return this;
  }

  public byte[] bytes() {
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='%s'>%s<sheets>%s</sheets></workbook>"
            .formatted(RELATIONS, properties, sheets));
    return zip(parts);
  }

  static byte[] zip(Map<String, String> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(1);
      for (Map.Entry<String, String> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private String relate(String kind, String xml) {
    String id = kind + parts.size();
    parts.put("xl/" + id + ".xml", xml);
    relations.append(
        "<Relationship Id='%s' Type='%s/%s' Target='%1$s.xml'/>".formatted(id, RELATIONS, kind));
    return id;
  }
}
