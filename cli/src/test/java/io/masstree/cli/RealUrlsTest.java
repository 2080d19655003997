package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job on the sitemap URLs of the End of Term Web Archive 2024, a process per step. */
@Tag("urls")
class RealUrlsTest {
  private static final String SHA_256 =
      "3471944b9dd90fed2b77ebc4fe10b7eba6dfb756c38f2ad227ca6cdb1db5f55b";

  private final Path urls = Path.of(System.getProperty("urls"));

  @TempDir Path directory;

  @Test
  void sortedUrlsComeBackAsTheyWentIn() throws Exception {
    Path store = directory.resolve("store");
    masstree("load", store, urls);

    assertThat(masstree("count", store).out()).isEqualTo("2405323\n");
    assertThat(masstree("count", store, "--prefix", "https://www.cdc.gov/").out())
        .isEqualTo("46054\n");
    assertThat(hashOfKeys(store)).isEqualTo(SHA_256);
  }

  @Test
  void shuffledUrlsComeBackSorted() throws Exception {
    Path store = directory.resolve("store");
    masstree("load", store, shuffledCopy());

    assertThat(hashOfKeys(store)).isEqualTo(SHA_256);
    assertThat(masstree("check", store).out()).startsWith("ok: 1 map, 2,405,323 entries");
  }

  private Path shuffledCopy() throws IOException {
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(urls)), UTF_8))) {
      List<String> lines = new ArrayList<>(reader.lines().toList());
      Collections.shuffle(lines, new Random(1));
      return Files.write(directory.resolve("shuffled.txt"), lines);
    }
  }

  private static String hashOfKeys(Path store) throws Exception {
    byte[] keys = masstree("scan", store, "--keys-only", "--raw").bytes();
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(keys));
  }

  private static Cli.Result masstree(Object... args) throws Exception {
    return ChildProcess.command(List.of("-Xmx128m"), args).run().succeeds();
  }
}
