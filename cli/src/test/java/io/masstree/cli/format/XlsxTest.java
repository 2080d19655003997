package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.ChildProcess;
import io.masstree.cli.Cli;
import io.masstree.cli.format.source.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XlsxTest {
  private static final String SEEDS = Xlsx.rows("URL,Title http://a.test/,A http://b.test/");

  @TempDir Path directory;

  @Test
  void aSheetIsATableWhateverTheFileIsCalledAndHoweverItArrives() {
    byte[] book = new Xlsx().sheet("Seeds", SEEDS).bytes();
    for (Reading reading :
        List.of(
            Reading.of("a.xlsx", book),
            Reading.of("a.csv", book),
            Reading.of("-", Reading.trickle(Reading.gzip(book))))) {
      assertThat(reading.entries()).containsExactly("http://a.test/=A", "http://b.test/=");
      assertThat(reading.notes()).contains("took row 1 as the header");
    }
    assertThat(Reading.of("a", book, "--key=title", "--value=1").entries())
        .containsExactly("A=http://a.test/", "=http://b.test/");
    assertThat(Reading.of("a", book, "--no-header").entries()).startsWith("URL=Title");
  }

  @Test
  void theFirstSheetWithDataIsTakenAndTheOthersAreNamed() {
    byte[] book =
        new Xlsx()
            .sheet("Blank", "<row><c/></row>")
            .sheet("Lookup", "hidden", Xlsx.rows("h"))
            .sheet("One", Xlsx.rows("a,1"))
            .sheet("2024", Xlsx.rows("b,2"))
            .bytes();
    assertThat(Reading.of("a", book).entries()).containsExactly("a=1");
    assertThat(Reading.of("a", book).notes())
        .contains("sheet 'One'", "--sheet", "'Blank', 'Lookup', '2024'");
    assertThat(Reading.of("a", book, "--sheet=lookup").entries()).containsExactly("h=");
    assertThat(Reading.of("a", book, "--sheet=4").entries()).containsExactly("b=2");
    assertThat(Reading.of("a", book, "--sheet=2024").entries()).containsExactly("b=2");
    assertThat(Reading.refusal("a", book, "--sheet=x")).contains("sheet 'x'", "'One', '2024'");
    assertThat(Reading.refusal("a.csv", "a\n", "--sheet=x")).contains("--sheet does not apply");
  }

  @Test
  void aCoverSheetIsPassedOver() {
    byte[] book =
        new Xlsx()
            .sheet("Cover", "<row>" + Xlsx.cell("Read me") + "</row>")
            .sheet("Seeds", SEEDS)
            .bytes();
    assertThat(Reading.of("a", book).notes()).contains("sheet 'Seeds'", "'Cover'");
    assertThat(Reading.of("a", book, "--key=url").entries()).hasSize(2);
    assertThat(Reading.refusal("a", book, "--key=x")).contains("no column 'x'", "'Seeds'");
  }

  @Test
  void aTableMayStartAnywhereAndHaveGaps() {
    String rows =
        "<row r='3'><c r='B3' t='s'><v>0</v></c><c r='AB3'><v>1</v></c></row>"
            + "<row r='9' hidden='1'><c r='B9' t='s'><v>1</v></c><c r='C9' t='b'><v>1</v></c></row>";
    String strings =
        "<si><t>a_x000D__x005F_x0041_</t></si><si><r><t>b </t></r><r><rPr/><t>c</t></r><rPh><t>x</t></rPh></si>";
    byte[] book = new Xlsx().strings(strings).sheet("S", rows).bytes();
    Reading reading = Reading.of("a", book);
    assertThat(reading.entries()).containsExactly("a\r_x0041_=", "b c=TRUE");
    assertThat(reading.lines()).containsExactly(3L, 9L);
    assertThat(reading.notes()).containsPattern("hidden.* row 9");
    assertThat(Reading.of("a", book, "--value=28").entries().get(0)).endsWith("=1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          General               | 42.0                | 42
          General               | 0.30000000000000004 | 0.3
          General               | 1.234567890123E+12  | 1234567890123
          General               | 12345678901234567   | 12345678901234567
          General               | -1E-7               | -0.0000001
          General               | 1E+300              | 1E+300
          00000                 | 501                 | 00501
          "$"#,##0.00;[Red]-0   | 1234.5              | 1234.50
          0.0                   | 1.25                | 1.25
          0 "days"              | 3                   | 3
          9                     | 0.07                | 7%
          14                    | 45352               | 2024-03-01
          14                    | 45352.5             | 2024-03-01 12:00:00
          14                    | 59                  | 1900-02-28
          14                    | -1                  | -1
          [$-409]d\\-mmm\\-yy;@ | 45352               | 2024-03-01
          22                    | 45352.545243055553  | 2024-03-01 13:05:09
          h:mm AM/PM            | 0.3125              | 07:30:00
          [h]:mm                | 1.25                | 30:00:00
          mm:ss.0               | 0.0000173611        | 00:00:01.500
          """)
  void numbersAndDatesAreStoredAsAPersonReadsThem(String format, String stored, String text) {
    Xlsx book =
        new Xlsx().format(format).sheet("S", "<row><c s='1'><v>" + stored + "</v></c></row>");
    assertThat(Reading.of("a", book.bytes()).entries()).containsExactly(text + "=");
  }

  @Test
  void datesMayCountFrom1904OrBeWrittenOut() {
    String row = "<row><c s='1'><v>43890</v></c><c t='d'><v>2024-03-01T00:00:00</v></c></row>";
    assertThat(
            Reading.of("a", new Xlsx().from1904().format("14").sheet("S", row).bytes()).entries())
        .containsExactly("2024-03-01=2024-03-01");
  }

  @Test
  void aFormulaGivesItsResultAndIsABadRowWithoutOne() {
    String rows =
        "<row><c t='str'><f>A9</f><v>a</v></c><c><f>1+1</f><v>2</v></c><c><f>1</f></c></row>"
            + "<row><c><f>A9</f><v/></c></row><row><c t='e'><v>#REF!</v></c></row>";
    byte[] book = new Xlsx().sheet("S", rows).bytes();
    assertThat(Reading.refusal("a", book)).contains("row 2", "formula");
    Reading reading = Reading.of("a", book, "--on-bad-row=skip");
    assertThat(reading.entries()).containsExactly("a=2");
    assertThat(reading.notes()).contains("row 3: the key is the error '#REF!'");
  }

  @Test
  void noCutAndNoChangedByteChangesTheEntriesUnnoticed() {
    byte[] book = new Xlsx().sheet("S", SEEDS).bytes();
    List<String> entries = Reading.of("a.xlsx", book).entries();
    for (int at = 0; at < book.length; at++) {
      assertThat(Reading.refusal("a.xlsx", Arrays.copyOf(book, at), "--format=xlsx"))
          .startsWith("a.xlsx");
      byte[] damaged = book.clone();
      damaged[at] ^= 0x11;
      try {
        assertThat(Reading.of("a.xlsx", damaged).entries()).as("byte %d", at).isEqualTo(entries);
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageStartingWith("a.xlsx");
      }
    }
  }

  @Test
  void otherOfficeFilesAreRefusedByKind() {
    assertThat(Reading.refusal("a.docx", office("word/document.xml"))).contains("not a workbook");
    assertThat(Reading.refusal("a.xlsb", office("xl/workbook.bin"))).contains("xlsb");
  }

  @Test
  void anExternalEntityIsNotResolved() throws IOException {
    Path secret = Files.writeString(directory.resolve("secret"), "hidden");
    String workbook =
        "<!DOCTYPE workbook [<!ENTITY e SYSTEM '%s'>]><workbook>&e;</workbook>"
            .formatted(secret.toUri());
    assertThat(Reading.refusal("a", Xlsx.zip(Map.of("xl/workbook.xml", workbook))))
        .contains("entity");
  }

  @Test
  void sharedTextsMayBeLargerThanTheHeap() throws Exception {
    int count = 40_000;
    String padding = "x".repeat(1000);
    Xlsx book =
        new Xlsx()
            .strings(
                IntStream.range(0, count)
                    .mapToObj(i -> "<si><t>" + i + padding + "</t></si>")
                    .collect(Collectors.joining()))
            .sheet(
                "S",
                IntStream.range(0, count)
                    .mapToObj(i -> "<row><c t='s'><v>" + i * 7919 % count + "</v></c></row>")
                    .collect(Collectors.joining()));
    Path file = Files.write(directory.resolve("a.xlsx"), book.bytes());
    Path temporary = Files.createDirectory(directory.resolve("tmp"));
    Path store = directory.resolve("store");

    ChildProcess.command(List.of("-Xmx32m", "-Djava.io.tmpdir=" + temporary), "load", store, file)
        .run()
        .succeeds();

    assertThat(Cli.run("scan", store, "--keys-only").lines())
        .isEqualTo(IntStream.range(0, count).mapToObj(i -> i + padding).sorted().toList());
    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefusedUnread() {
    byte[] book = new Xlsx().sheet("S", "<row/>".repeat(12 << 20)).bytes();
    assertThat(Reading.refusal("a", Reading.gzip(book))).contains("--max-expansion");
  }

  private static byte[] office(String main) {
    String relations =
        "<Relationships><Relationship Id='a' Type='x/officeDocument' Target='%s'/></Relationships>";
    return Xlsx.zip(Map.of("_rels/.rels", relations.formatted(main), main, "<document/>"));
  }
}
