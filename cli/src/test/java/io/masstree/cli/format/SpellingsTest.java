package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.source.Report;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One content gives one result, however it is saved. */
class SpellingsTest {
  private static final List<String> ENTRIES = List.of("café=1", "b😀=two words", "z=");
  private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r", "\r\r\n");

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Sample(String name, String text, List<String> expected, String... options) {
    @Override
    public String toString() {
      return name;
    }
  }

  static List<Sample> samples() {
    String[] named = {"--key", "url", "--value", "title"};
    return List.of(
        new Sample("a.txt", "café\nb😀\nz\n", List.of("café=", "b😀=", "z=")),
        new Sample("a.tsv", "café\t1\nb😀\ttwo words\nz\t\n", ENTRIES),
        new Sample("a.csv", "café,1\nb😀,\"two words\"\nz,\n", ENTRIES),
        new Sample("semicolon.csv", "café;1\nb😀;two words\nz;\n", ENTRIES),
        new Sample("semicolon.tsv", "café;1\nb😀;two words\nz;\n", ENTRIES),
        new Sample("tab.csv", "café\t1\nb😀\t\"two words\"\nz\t\n", ENTRIES),
        new Sample("named.csv", "Title,n,URL\n1,,café\ntwo words,,b😀\n,,z\n", ENTRIES, named),
        new Sample(
            "titled",
            "Pages, 2024\n;;\n url ;\"TITLE\"\ncafé;1\nb😀;two words\nz;\n",
            ENTRIES,
            named),
        new Sample(
            "titled.tsv", "Pages\nurl\ttitle\ncafé\t1\nb😀\ttwo words\nz\t\n", ENTRIES, named),
        new Sample(
            "json",
            """
            {"key":"caf\\u00e9","value":1}
            {"Value":"two words","KEY ":"b😀"}
            {"key":"z"}
            """,
            ENTRIES),
        new Sample("a.cdx", "org,é)/ 20240101000000 a b\n", List.of("org,é)/ 20240101000000=a b")),
        new Sample("scan", "0x61 : 0x62\n0x63 : 0x\n", List.of("a=b", "c=")),
        new Sample(
            "lmdb",
            "VERSION=3\nformat=bytevalue\nHEADER=END\n 61\n 62\n 63\n \nDATA=END\n",
            List.of("a=b", "c=")),
        new Sample(
            "rocks", "0x61 ==> 0x62\n0x63 ==> 0x\nKeys in range: 2\n", List.of("a=b", "c=")));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void everyEncodingLineEndAndPackingGivesTheSameEntriesAndLines(Sample sample) {
    List<Long> lines = Reading.of(sample.name, sample.text, sample.options).lines();
    for (String lineEnd : LINE_ENDS) {
      for (String text : List.of(sample.text, sample.text.stripTrailing() + tabOrNothing(sample))) {
        for (byte[] bytes : encodings(text.replace("\n", lineEnd))) {
          for (byte[] file : List.of(bytes, Reading.gzip(bytes))) {
            Reading reading = Reading.of(sample.name, Reading.trickle(file), sample.options);
            assertThat(reading.entries()).isEqualTo(sample.expected);
            assertThat(reading.lines()).isEqualTo(lines);
          }
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void blankLinesAreSkippedAndCounted(Sample sample) {
    Report plain = Reading.of(sample.name, sample.text, sample.options).report();
    for (String lineEnd : LINE_ENDS) {
      String text = ("\n" + sample.text.replace("\n", "\n\n")).replace("\n", lineEnd);
      Reading spaced = Reading.of(sample.name, text, sample.options);
      assertThat(spaced.entries()).isEqualTo(sample.expected);
      assertThat(spaced.report().skipped() - plain.skipped())
          .isEqualTo(sample.text.lines().count() + 1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tsv", "a.csv"})
  void lineEndsAndCharactersMayStraddleEveryBuffer(String name) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("\uFEFF");
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < 100_000; i++) {
      String key = "é😀x".repeat(random.nextInt(3)) + i;
      text.append(key).append("\tv").append(LINE_ENDS.get(random.nextInt(LINE_ENDS.size())));
      expected.add(key + "=v");
    }
    for (Charset charset : List.of(UTF_8, UTF_16LE)) {
      Reading reading = Reading.of(name, text.toString().getBytes(charset));
      assertThat(reading.entries()).isEqualTo(expected);
      assertThat(reading.lines()).endsWith(100_000L);
      assertThat(reading.report().skipped()).isZero();
    }
  }

  @Test
  void aNamedEncodingIsConvertedToUtf8() {
    byte[] file = "café €\n".getBytes(Charset.forName("windows-1252"));
    assertThat(Reading.of("a", file, "--encoding", "cp1252").entries()).containsExactly("café €=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a.tsv", "a.csv", "a.jsonl"})
  void anEmptyFileHasNoRows(String name) {
    assertThat(Reading.of(name, "").report().rows()).isZero();
    assertThat(Reading.of(name, "\uFEFF").report().rows()).isZero();
  }

  /** Gives back the tab that stripping the last line end takes with it. */
  private static String tabOrNothing(Sample sample) {
    return sample.text.endsWith("\t\n") ? "\t" : "";
  }

  private static List<byte[]> encodings(String text) {
    List<byte[]> all = new ArrayList<>();
    for (Charset charset : List.of(UTF_8, UTF_16LE, UTF_16BE)) {
      all.add(text.getBytes(charset));
      all.add(("\uFEFF" + text).getBytes(charset));
    }
    all.add(("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE")));
    return all;
  }
}
