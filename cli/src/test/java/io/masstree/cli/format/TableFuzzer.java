package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fuzzer of the readers of lists, tables, workbooks and sitemaps. An input is a name, options
 * and a file. It must be read or refused, and if it is CSV, be read as Commons CSV reads it.
 */
@Timeout(30)
class TableFuzzer {
  private static final List<String> NAMES =
      List.of("a.csv", "a.tsv", "a", "a.txt", "a.cdx", "a.xml", "sheet", "book");
  private static final List<String> OPTIONS =
      List.of(
          "",
          "--trim",
          "--header",
          "--key=url",
          "--key=2 --value=1",
          "--no-quotes",
          "--quotes",
          "--escapes",
          "--hex",
          "--encoding=Shift_JIS",
          "--format=csv");
  private static final List<String> ON_BAD_ROW = List.of("", " --on-bad-row=skip");

  static Stream<byte[]> seeds() {
    return Stream.of(
            "\0\0\0url,title\nhttp://a.test/?x=1.5,\"b\"\"c\nd\"\nhttp://b.test/,\"e\" f\n",
            "\0\0\1sep=;\na;1,5\r\nb;\"2\n",
            "\1\7\0a\\t\t\\x00\n",
            "\2\0\0Doe, Jane\nRoe; x=1\n",
            "\4\0\1 CDX N b\norg,a)/ 20240101000000 {\"a\":1}\n",
            "\5\0\0<?xml version='1.0' encoding='latin1'?><!DOCTYPE a [<!ENTITY e 'x'>]><urlset xmlns='u'><url><loc>a&amp;<![CDATA[b]]></loc></url></urlset>",
            "\6\0\0d/m/y h:mm;0.0%|<si><r><t>a_x0041_</t></r></si>|<row r='2'><c r='B2' t='s'><v>0</v></c><c s='1'><f>1</f><v>45352.5</v></c></row>",
            "\7\0\0" + new String(new Xlsx().sheet("S", Xlsx.rows("a,b")).bytes(), ISO_8859_1))
        .map(seed -> seed.getBytes(ISO_8859_1));
  }

  @MethodSource("seeds")
  @FuzzTest
  void tables(byte[] input) {
    probe(input);
  }

  /** Returns whether the file was read, and not refused. */
  static boolean probe(byte[] input) {
    ByteBuffer in = ByteBuffer.wrap(input);
    String name = Fuzzing.pick(in, NAMES);
    String options = Fuzzing.pick(in, OPTIONS) + Fuzzing.pick(in, ON_BAD_ROW);
    byte[] file = Fuzzing.take(in, in.remaining());
    if (name.equals("sheet")) {
      // Built here, so that the input gets past the checksums.
      String[] parts = (new String(file, UTF_8) + "||").split("\\|", -1);
      file = new Xlsx().format(parts[0]).strings(parts[1]).sheet("S", parts[2]).bytes();
    } else if (name.equals("a.csv")) {
      compareWithCommonsCsv(file);
    }
    return Fuzzing.read(name, file, Fuzzing.words(options)) != null;
  }

  private static void compareWithCommonsCsv(byte[] file) {
    // Other bytes may mark an encoding, a kind of file or an end of it.
    String text = "k,v\n" + new String(file, ISO_8859_1).replaceAll("[^a-d,\" \t\r\n]", "e");
    List<Fuzzing.Entry> ours =
        Fuzzing.read(
            "a", text.getBytes(UTF_8), Fuzzing.words("--format=csv --delimiter=, --no-header"));
    // Here a quote after a space is a bad row, and so is what looks like one that was left open.
    boolean mayRefuse =
        text.matches("(?s).*[ \t]\".*")
            || text.matches("(?s).*\"[ \t].*")
            || secondOpinion(text, false) == null;
    if (ours != null || !mayRefuse) {
      assertThat(ours).isEqualTo(secondOpinion(text, true));
    }
  }

  /** Returns the entries, or null if the text is no CSV. */
  private static List<Fuzzing.Entry> secondOpinion(String text, boolean textAfterQuotes) {
    CSVFormat format = CSVFormat.RFC4180.builder().setTrailingData(textAfterQuotes).get();
    List<Fuzzing.Entry> entries = new ArrayList<>();
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord row : parser) {
        if (!String.join("", row.values()).isBlank()) {
          String value = row.size() > 1 ? row.get(1) : "";
          entries.add(Fuzzing.Entry.of(row.get(0).getBytes(UTF_8), value.getBytes(UTF_8)));
        }
      }
      return entries;
    } catch (IOException | UncheckedIOException malformed) {
      return null;
    }
  }
}
