package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.FILE;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.branches;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.damage;
import static io.masstree.persistence.page.Pages.damagePage;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.overwrite;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PageFileDamageTest {
  private final SimulatedDisk disk = newDisk();

  @Test
  void aFlippedBitInAnyPageGivesRightAnswersOrAnErrorWithItsPlace() {
    Map<String, NavigableMap<byte[], byte[]>> expected = new TreeMap<>();
    RandomUpdates updates = new RandomUpdates(new Random(3), KeyShape.DEEP, 200);
    BitSet used;
    try (PageFile pages = Pages.open(disk)) {
      for (int i = 0; i < 8; i++) {
        commit(pages, update -> replace(expected, updates.apply(update, expected)));
      }
      Header header = pages.current().header();
      used = header.readSpaceMap(pages.current().blocks()).usedPages();
      header.blocks().forEach(block -> used.set(block.page(), block.endPage()));
      used.set(0, Block.FIRST_PAGE);
    }
    assertThat(used.cardinality()).isGreaterThan(30);
    Random random = new Random(1);
    for (int page = 0; page < disk.contents(FILE).length / Block.PAGE_SIZE; page++) {
      for (int range : new int[] {Block.BODY_AT, 64, Block.PAGE_SIZE}) {
        long bit = Block.offsetOf(page) * Byte.SIZE + random.nextInt(range * Byte.SIZE);
        disk.flipBit(FILE, bit);
        try (PageFile pages = Pages.read(disk)) {
          Throwable error = catchThrowable(() -> assertHolds(pages.current(), expected));
          if (error != null) {
            assertThat(error).isInstanceOf(StoreDamagedException.class);
            assertNear(((StoreDamagedException) error).damage(), page);
          }
          List<Damage> found = pages.check().damage();
          assertThat(found).hasSize(used.get(page) ? 1 : 0);
          for (Damage fault : found) {
            assertNear(fault, page);
          }
        }
        disk.flipBit(FILE, bit);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void oneDamagedHeaderNeitherStopsOpeningNorRollsBack(int copy) {
    fillTwice();
    for (long bit = 0; bit < 64 * Byte.SIZE; bit++) {
      disk.flipBit(FILE, Block.offsetOf(copy) * Byte.SIZE + bit);
      try (PageFile reader = Pages.read(disk)) {
        assertThat(tree(reader.current()).get(key(0))).isEqualTo(value(0, 1));
        assertThat(reader.check().damage())
            .extracting(Damage::offset)
            .containsExactly(Block.offsetOf(copy));
      }
      try (PageFile writer = Pages.open(disk)) {
        assertSound(writer);
      }
    }
  }

  @Test
  void twoDamagedHeadersAreAnErrorThatLeavesNoHandle() {
    fillTwice();
    damagePage(disk, 0);
    damagePage(disk, 1);
    assertThatThrownBy(() -> Pages.open(disk)).hasMessageContainingAll("pages", "offset 0");
    assertThatThrownBy(() -> Pages.read(disk)).isInstanceOf(StoreDamagedException.class);
    assertThat(disk.openHandles()).isZero();
  }

  @Test
  void anIntactButOlderLeafIsNotTakenForTheNewOne() {
    try (PageFile pages = Pages.open(disk)) {
      BlockRef old = tree(fill(pages, 10, 0)).root().block();
      byte[] stale = bytesOf(old);
      int version = 1;
      while (tree(fill(pages, 10, version)).root().block().page() != old.page()) {
        version++;
      }
      overwrite(disk, old.offset(), stale);
      assertThatThrownBy(() -> tree(pages.current()).get(key(0)))
          .hasMessageContaining("another block lies in place of the leaf");
    }
  }

  @Test
  void aTruncatedFileIsReported() {
    fillTwice();
    try (DiskFile file = disk.open(FILE, Disk.Mode.WRITE)) {
      file.truncate(3L * Block.PAGE_SIZE);
    }
    assertThatThrownBy(() -> Pages.read(disk)).hasMessageContaining("ends too early");
  }

  @Test
  void compactionRenewsADamagedSpaceMapButNeverCopiesADamagedLeaf() {
    try (PageFile pages = Pages.open(disk)) {
      damage(disk, fill(pages, 500, 0).header().spaceMap());
    }
    try (PageFile pages = Pages.open(disk)) {
      assertThatThrownBy(pages::update).hasMessageContaining("space map");
      pages.compact();
      assertSound(pages);
      damage(disk, branches(tree(pages.current()), 0).get(1).subtree.block());
      assertThatThrownBy(pages::compact).isInstanceOf(StoreDamagedException.class);
      assertThat(disk.list(DIRECTORY)).containsExactly("lock", "pages");
    }
  }

  private void fillTwice() {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 500, 0);
      fill(pages, 500, 1);
    }
  }

  private byte[] bytesOf(BlockRef block) {
    int from = (int) block.offset();
    return Arrays.copyOfRange(disk.contents(FILE), from, from + Block.PAGE_SIZE);
  }

  private static void assertNear(Damage fault, int page) {
    assertThat((Object) fault.file()).isEqualTo(FILE);
    assertThat(fault.offset()).isBetween(Block.offsetOf(page - 8), Block.offsetOf(page));
  }

  private static <K, V> void replace(Map<K, V> map, Map<K, V> contents) {
    map.clear();
    map.putAll(contents);
  }
}
