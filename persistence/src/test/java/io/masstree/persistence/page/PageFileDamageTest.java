package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.FILE;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.blocksIn;
import static io.masstree.persistence.page.Pages.branches;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.damage;
import static io.masstree.persistence.page.Pages.damagePage;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.overwrite;
import static io.masstree.persistence.page.Pages.pathOf;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.Compression;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.salvage.Checker;
import java.util.ArrayList;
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
  void aFlippedBitInAnyBlockGivesRightAnswersOrAnErrorWithItsPlace() {
    Map<String, NavigableMap<byte[], byte[]>> expected = new TreeMap<>();
    RandomUpdates updates = new RandomUpdates(new Random(3), KeyShape.DEEP, 200);
    List<BlockRef> blocks = new ArrayList<>();
    long liveBytes;
    try (PageFile pages = PageFile.open(disk, DIRECTORY, PageOptions.of(0, Compression.LZ4))) {
      for (int i = 0; i < 8; i++) {
        commit(pages, update -> replace(expected, updates.apply(update, expected)));
      }
      Checkpoint last = pages.current();
      blocks.addAll(last.header().blocks());
      liveBytes = blocks.stream().mapToLong(BlockRef::length).sum() + last.catalog().liveBytes();
      last.catalog().files().keySet().forEach(file -> blocks.addAll(blocksIn(disk, file)));
    }
    assertThat(blocks).hasSizeGreaterThan(30);

    Random random = new Random(1);
    for (int part = 0; part < 3; part++) {
      long reported = 0;
      for (BlockRef block : blocks) {
        int range = Math.min(block.length(), new int[] {Block.BODY_AT, 64, block.length()}[part]);
        long bit = block.offset() * Byte.SIZE + random.nextInt(range * Byte.SIZE);
        disk.flipBit(pathOf(block), bit);
        try (PageFile pages = Pages.read(disk)) {
          Throwable error = catchThrowable(() -> assertHolds(pages.current(), expected));
          if (error != null) {
            assertThat(error).isInstanceOf(StoreDamagedException.class);
            assertAt(((StoreDamagedException) error).damage(), block);
          }
          List<Damage> found = Checker.check(pages).damage();
          assertThat(found).hasSizeBetween(error == null ? 0 : 1, 1);
          found.forEach(fault -> assertAt(fault, block));
          reported += found.size() * (long) block.length();
        }
        disk.flipBit(pathOf(block), bit);
      }
      assertThat(reported).as("every live block, and no other").isEqualTo(liveBytes);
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
        assertThat(Checker.check(reader).damage())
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
      byte[] stale = disk.contents(pathOf(tree(fill(pages, 10, 0)).root().block()));
      overwrite(disk, pathOf(tree(fill(pages, 10, 1)).root().block()), 0, stale);
      assertThatThrownBy(() -> tree(pages.current()).get(key(0)))
          .hasMessageContaining("another block lies in place of the leaf");
    }
  }

  @Test
  void aTruncatedFileIsReported() {
    fillTwice();
    try (DiskFile file = disk.open(FILE, Disk.Mode.WRITE)) {
      file.truncate(2L * Block.PAGE_SIZE);
    }
    assertThatThrownBy(() -> Pages.read(disk)).hasMessageContaining("ends too early");
  }

  @Test
  void aCommitRenewsADamagedListOfSharedBlocks() {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 500, 0);
      damage(
          disk,
          commit(pages, update -> update.fork(MAP, "fork", MapSettings.DEFAULT)).header().space());
    }

    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 500, 1);

      assertSound(pages);
      assertFilled(pages.current().tree("fork").base(), 500, 0);
    }
  }

  @Test
  void compactionNeverCopiesADamagedLeaf() {
    try (PageFile pages = Pages.open(disk)) {
      damage(disk, branches(tree(fill(pages, 500, 0)), 0).get(1).subtree.block());

      assertThatThrownBy(() -> compact(pages)).isInstanceOf(StoreDamagedException.class);
      assertThat(disk.list(DIRECTORY)).containsExactly("data-00000001", "lock", "pages");
    }
  }

  private void fillTwice() {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 500, 0);
      fill(pages, 500, 1);
    }
  }

  private static void assertAt(Damage fault, BlockRef block) {
    assertThat((Object) fault.file()).isEqualTo(pathOf(block));
    assertThat(fault.offset()).isEqualTo(block.offset());
  }

  private static <K, V> void replace(Map<K, V> map, Map<K, V> contents) {
    map.clear();
    map.putAll(contents);
  }
}
