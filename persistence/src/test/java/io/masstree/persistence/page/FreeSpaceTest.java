package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.CACHE;
import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.TARGET;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.change;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.entries;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.relocate;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.Compression;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FreeSpaceTest {
  private static final int KEYS = 10_000;

  private final SimulatedDisk disk = newDisk();
  private final PageFile pages = Pages.open(disk);

  @Test
  void endlessSmallCommitsReachASteadySizeAndNumberOfFiles() {
    fill(pages, KEYS, 0);
    long loaded = pages.fileBytes();
    Random random = new Random(1);

    for (int i = 0; i < 1000; i++) {
      int number = random.nextInt(KEYS);
      Catalog catalog =
          change(pages, MAP, merge -> merge.put(key(number), value(number, 1))).catalog();
      NavigableSet<Integer> sparse = SparseFiles.choose(catalog, 1 << 20, false, Long.MAX_VALUE);
      if (!sparse.isEmpty()) {
        relocate(pages, sparse);
      }
      assertThat(pages.fileBytes()).isLessThan(loaded * 9 / 4);
      assertThat(disk.list(DIRECTORY)).hasSizeLessThan(70);
    }
    assertSound(pages);
  }

  @Test
  void aSlowScanSurvivesAnyNumberOfCheckpointsAndHoldsBackOnlyItsOwnFiles() {
    fill(pages, KEYS, 0);
    long oneVersion = pages.fileBytes();
    Cursor<byte[]> scan = tree(pages.pin()).cursor();
    for (int i = 0; i < KEYS; i++) {
      if (i % 200 == 0) {
        fill(pages, KEYS, 1 + i / 200 % 9);
      }
      assertThat(scan.next()).isTrue();
      assertThat(scan.value()).isEqualTo(value(i, 0));
    }
    assertThat(pages.fileBytes()).isLessThanOrEqualTo(oneVersion + 8L * Block.PAGE_SIZE);
    assertThat(disk.openHandles()).as("two data files, the page file and the lock").isEqualTo(4);
  }

  @Test
  void aFileIsDeletedWithItsLastBlock() {
    fill(pages, KEYS, 0);

    commit(pages, update -> update.drop(MAP));

    assertThat(disk.list(DIRECTORY)).containsExactly("lock", "pages");
    assertThat(pages.fileBytes()).isLessThanOrEqualTo(8L * Block.PAGE_SIZE);
  }

  @Test
  void compactionFillsPagesAndReturnsTheRest() {
    fill(pages, KEYS, 0);
    long full = pages.fileBytes();
    change(
        pages, MAP, merge -> IntStream.range(0, KEYS / 2).forEach(i -> merge.remove(key(2 * i))));
    NavigableMap<byte[], byte[]> expected = entries(tree(pages.current()));
    assertHolds(tree(compact(pages)), expected);
    assertThat(pages.freeBytes())
        .as("the catalog before")
        .isLessThanOrEqualTo(3L * Block.PAGE_SIZE);
    assertThat(pages.fileBytes()).isLessThan(full * 6 / 10);
    assertThat(disk.list(DIRECTORY)).containsExactly("data-00000003", "lock", "pages");
  }

  @Test
  void forksShareTheirPagesAlsoInACopy() {
    fill(pages, 6 * KEYS, 0);
    change(pages, MAP, merge -> merge.put(key(0), new byte[1 << 20]));
    long alone = PageFile.fileBytes(compact(pages));
    for (int i = 0; i < 50; i++) {
      String name = "fork " + i;
      int number = 1 + i * 1000;
      commit(pages, update -> update.fork(MAP, name, MapSettings.DEFAULT));
      change(pages, name, merge -> merge.put(key(number), value(number, 1)));
    }
    long onePathEach = 50 * 4L * Block.PAGE_SIZE;
    assertThat(pages.fileBytes() - pages.freeBytes()).isLessThanOrEqualTo(alone + onePathEach);
    pages.current().copyTo(disk, TARGET, Compression.NONE);
    try (PageFile copy = PageFile.openReadOnly(disk, TARGET, CACHE)) {
      assertThat(copy.fileBytes()).isLessThanOrEqualTo(alone + onePathEach);
      assertThat(copy.current().map("fork 7").tree().get(key(7001))).isEqualTo(value(7001, 1));
      assertSound(copy);
    }
  }
}
