package io.masstree.cli.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.cli.format.source.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.txt|a~~x|x",
        "a.tsv|a\tb~~x|x",
        "a.csv|a,b~~x|x",
        "a.csv|a,b~~\"x|x~",
        "a.jsonl|{\"key\":1}~~{\"key\":\"|x",
        "a.jsonl|{\"key\":1}~~{\"key\":1,\"value\":|[",
        "a.mdb|format=bytevalue~HEADER=END~ 6|6",
        "a.ldb|0x61 ==> 0x~~0x|6",
        "a.csv|a,b~~x|,"
      })
  void anEndlessKeyOrNestingIsRefusedAfterLittleReading(String name, String start, String filler) {
    Endless in = new Endless(start.replace('~', '\n'), filler.replace('~', '\n'));
    assertThat(Reading.refusal(name, in)).contains(name + ", line 3", "limit");
    assertThat(in.delivered).isLessThan(1 << 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.txt", "a.tsv", "a.csv"})
  void theKeyLimitIsExact(String name) {
    assertThat(Reading.of(name, "x".repeat(Limits.KEY)).entries()).hasSize(1);
    assertThat(Reading.refusal(name, "a\n" + "x".repeat(Limits.KEY + 1)))
        .contains("line 2", "65,536", "65,535");
  }

  @Test
  void aValueMayBeFarLongerThanAKey() {
    String value = "v".repeat(3 << 20);
    assertThat(Reading.of("a.tsv", "k\t" + value).entries()).containsExactly("k=" + value);
    assertThat(Reading.of("a.csv", "k,\"" + value + "\"").entries()).containsExactly("k=" + value);
    assertThat(Reading.of("a", "{\"key\":\"k\",\"value\":\"" + value + "\"}").entries())
        .containsExactly("k=" + value);
  }

  @ParameterizedTest
  @ValueSource(strings = {"e9", "c080", "eda080", "f4908080", "e282"})
  void invalidUtf8NamesTheLineAndTheOption(String hex) {
    String bad = new String(HexFormat.of().parseHex(hex), ISO_8859_1);
    Map<String, String> files =
        Map.of(
            "a.txt", "a\nb\nc" + bad,
            "a.tsv", "a\t1\nb\t2\nc\t" + bad,
            "a.csv", "a,1\nb,\"2\n" + bad + "\"",
            "a.jsonl", "{\"key\":1}\n\n{\"key\":\"" + bad + "\"}");
    files.forEach(
        (name, text) ->
            assertThat(Reading.refusal(name, text.getBytes(ISO_8859_1)))
                .contains(name + ", line 3", "UTF-8", "--encoding"));
  }

  @Test
  void aFileThatMixesEncodingsIsCalledThatAndNoEncodingIsSuggested() {
    String utf8 = new String("thé\n".getBytes(UTF_8), ISO_8859_1);
    String filler = "a\n".repeat(200_000);
    for (String text : List.of(utf8 + "été\n", "été\n" + utf8, filler + utf8 + "été\n")) {
      assertThat(Reading.refusal("a", text.getBytes(ISO_8859_1)))
          .contains("mixes encodings")
          .doesNotContain("--encoding");
    }
    assertThat(Reading.of("a", (utf8 + "été\n").getBytes(ISO_8859_1), "--encoding=cp1252").notes())
        .contains("line 1 looks like UTF-8");
  }

  @Test
  void invalidUtf16NamesTheLine() {
    byte[] whole = "\uFEFFa\nb😀".getBytes(UTF_16LE);
    for (int cut = 1; cut <= 3; cut++) {
      assertThat(Reading.refusal("a", Arrays.copyOf(whole, whole.length - cut)))
          .contains("line 2", "UTF-16LE");
    }
  }

  @Test
  void workbooksAndArchivesAreNamedWhateverTheyAreCalled() throws IOException {
    assertThat(Reading.refusal("a.csv", zip("xl/workbook.xml"), "--format=csv"))
        .contains("workbook", "xlsx");
    assertThat(Reading.refusal("a.csv", zip("a.txt"), "--format=lines")).contains("zip archive");
    assertThat(Reading.refusal("a", HexFormat.of().parseHex("d0cf11e0a1b11ae1"))).contains("Excel");
    byte[] tar = new byte[1024];
    System.arraycopy("ustar".getBytes(UTF_8), 0, tar, 257, 5);
    assertThat(Reading.refusal("a.tgz", Reading.gzip(tar))).contains("tar archive");
  }

  @Test
  void otherBinaryFilesAreNotLoadedAsText() {
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);
    assertThat(Reading.refusal("a.csv", noise)).contains("binary file");
    assertThat(Reading.refusal("a", new byte[100])).contains("binary file");
    assertThat(Reading.of("a", "a\0b\n", "--format=lines").entries()).containsExactly("a\0b=");
  }

  private static byte[] zip(String entry) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.putNextEntry(new ZipEntry(entry));
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings("InputStreamSlowMultibyteRead") // A test reads under a megabyte of it.
  private static final class Endless extends InputStream {
    private final String start;
    private final String filler;
    int delivered;

    Endless(String start, String filler) {
      this.start = start;
      this.filler = filler;
    }

    @Override
    public int read() {
      int at = delivered++;
      return at < start.length() ? start.charAt(at) : filler.charAt(at % filler.length());
    }
  }
}
