package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.CACHE;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.change;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.merge;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Batch;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.tree.TreeMerge;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the real URLs cost on disk. */
@Tag("urls")
class UrlCostTest {
  private static final long MB = 1_000_000;

  private static List<byte[]> urls;

  private final Random random = new Random(1);
  private PageFile pages;
  private Path directory;

  @BeforeAll
  static void readUrls() throws IOException {
    Path list = Path.of(System.getProperty("urls"));
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(list)), ISO_8859_1))) {
      urls = lines.lines().sorted().distinct().map(url -> url.getBytes(ISO_8859_1)).toList();
    }
  }

  @AfterAll
  static void forgetUrls() {
    urls = null;
  }

  @BeforeEach
  void load(@TempDir Path directory) {
    pages = PageFile.open(Disk.real(), directory, PageOptions.of(CACHE, Compression.LZ4));
    this.directory = directory;
    setAllValues(new byte[0]);
  }

  @AfterEach
  void close() {
    pages.close();
  }

  @Test
  void theyTake52MegabytesOr38WithDeflate() {
    assertThat(pages.fileBytes()).isLessThan(52 * MB);

    pages.close();
    pages = PageFile.open(Disk.real(), directory, PageOptions.of(CACHE, Compression.DEFLATE));
    compact(pages);

    assertThat(pages.fileBytes()).isLessThan(38 * MB);
  }

  @Test
  void aHundredChangesWriteLittle() {
    long before = pages.bytesWritten();
    change(pages, MAP, merge -> changeAtRandom(merge, 100));
    assertThat(pages.bytesWritten() - before).isLessThan(2 * MB);
  }

  @Test
  void tenRoundsOfOverwritingStayWithinThreeTimesTheCompactedSize() {
    for (int round = 0; round < 10; round++) {
      setAllValues(new byte[] {(byte) round});
    }
    long worn = pages.fileBytes();
    compact(pages);
    assertThat(worn).isLessThan(3 * pages.fileBytes());
  }

  @Test
  void aThousandForksTakeSpaceForTheirChangesOnly(@TempDir Path home) {
    try (Store store = Store.open(home, StoreOptions.builder().mode(Mode.PAGED).build())) {
      try (BulkLoader loader = store.bulkLoader("urls")) {
        urls.forEach(url -> loader.add(url, new byte[0]));
        loader.commit();
      }
      long alone = store.stats().pageFileBytes();
      for (int i = 0; i < 1000; i++) {
        StoreMap fork = store.fork("urls", "fork " + i);
        Batch batch = store.batch();
        random
            .ints(0, urls.size())
            .distinct()
            .limit(10)
            .forEach(index -> batch.put(fork, urls.get(index), new byte[8]));
        batch.commit();
      }
      store.checkpoint();
      long threePagesPerChange = 1000 * 10 * 3L * Block.PAGE_SIZE;
      assertThat(store.stats().pageFileBytes() - alone).isLessThan(threePagesPerChange);
      store.compact();
      assertThat(store.stats().pageFileBytes() - alone).isLessThan(threePagesPerChange);
    }
    assertThat(Store.check(home).damage()).isEmpty();
  }

  private void setAllValues(byte[] bytes) {
    change(pages, MAP, merge -> urls.forEach(url -> merge.put(url, bytes)));
  }

  private void changeAtRandom(TreeMerge merge, int count) {
    IntStream chosen = random.ints(0, urls.size()).distinct().limit(count).sorted();
    chosen.forEach(index -> merge.put(urls.get(index), new byte[8]));
  }
}
