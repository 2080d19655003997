package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.CACHE;
import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.FILE;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.TARGET;
import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.blocksIn;
import static io.masstree.persistence.page.Pages.branches;
import static io.masstree.persistence.page.Pages.change;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.damage;
import static io.masstree.persistence.page.Pages.damagePage;
import static io.masstree.persistence.page.Pages.entries;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.isLeaf;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.newMap;
import static io.masstree.persistence.page.Pages.pathOf;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.Damage;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.salvage.Salvage;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageTree;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SalvageTest {
  private static final int KEYS = 40_000;

  private final SimulatedDisk disk = newDisk();
  private final PageFile pages = Pages.open(disk);

  @Test
  void aDamagedLeafCostsItsRangeInEveryMapAndItsOlderVersionStaysDead() {
    fill(pages, 2000, 0);
    fill(pages, 2000, 1);
    commit(pages, update -> update.fork(MAP, "fork", MapSettings.DEFAULT));
    Branch leaf = branches(tree(pages.current()), 0).get(3);
    NavigableMap<byte[], byte[]> expected = entries(tree(pages.current()));
    expected.subMap(leaf.low, leaf.high).clear();
    damage(disk, leaf.subtree.block());
    byte[] original = disk.contents(FILE);

    Salvage.Result report = salvage(disk);

    assertThat(report.ranges())
        .containsExactly(
            new AffectedRange(MAP, leaf.low, leaf.high, AffectedRange.Kind.LOST),
            new AffectedRange("fork", leaf.low, leaf.high, AffectedRange.Kind.LOST));
    assertThat(report.damage())
        .extracting(Damage::offset)
        .containsExactly(leaf.subtree.block().offset());
    assertHolds(repaired(disk), Map.of(MAP, expected, "fork", expected));
    assertThat(Arrays.equals(disk.contents(FILE), original)).isTrue();
  }

  @Test
  void neighbouringLossesAreListedAsOneRange() {
    List<Branch> leaves = branches(tree(fill(pages, 2000, 0)), 0);
    List.of(2, 3, 4, 6).forEach(index -> damage(disk, leaves.get(index).subtree.block()));
    assertThat(salvage(disk).ranges())
        .containsExactly(
            new AffectedRange(MAP, leaves.get(2).low, leaves.get(4).high, AffectedRange.Kind.LOST),
            new AffectedRange(MAP, leaves.get(6).low, leaves.get(6).high, AffectedRange.Kind.LOST));
  }

  @Test
  void aSectorThatCannotBeReadCostsOnlyItsLeaf() {
    Branch leaf = branches(tree(fill(pages, 2000, 0)), 0).get(3);
    disk.failReadsAt(pathOf(leaf.subtree.block()), leaf.subtree.block().offset() + 1000);
    assertThat(salvage(disk).ranges())
        .containsExactly(new AffectedRange(MAP, leaf.low, leaf.high, AffectedRange.Kind.LOST));
    assertThat(tree(repaired(disk)).size()).isEqualTo(2000 - leaf.subtree.entries());
  }

  @Test
  void aDamagedLargeValueCostsOneKey() {
    fill(pages, 3, 0);
    PageTree tree = tree(change(pages, MAP, merge -> merge.put(key(2), new byte[50_000])));
    EntryReader entry = new EntryReader(tree.nodes().visit(tree.root()));
    entry.moveTo(2);
    damage(disk, entry.largeValue().block());
    assertThat(salvage(disk).ranges())
        .containsExactly(
            new AffectedRange(MAP, key(2), KeyOrder.successor(key(2)), AffectedRange.Kind.LOST));
    assertFilled(tree(repaired(disk)), 2, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void damagedInteriorNodesCostNothingEvenAmongForksAndStaleLeaves(boolean compacted) {
    fill(pages, KEYS, 0);
    fill(pages, KEYS / 2, 1);
    commit(pages, update -> update.fork(MAP, "fork", MapSettings.DEFAULT));
    change(pages, "fork", merge -> merge.put(key(100), value(100, 2)));
    change(pages, MAP, merge -> merge.remove(key(30_000)));
    Checkpoint checkpoint = compacted ? compact(pages) : pages.current();
    Map<String, NavigableMap<byte[], byte[]>> expected = contents(checkpoint);
    checkpoint.maps().values().forEach(map -> damage(disk, map.tree().base().root().block()));

    Salvage.Result report = salvage(disk);

    assertThat(report.ranges()).isEmpty();
    assertThat(report.damage()).hasSize(2);
    assertHolds(repaired(disk), expected);
  }

  @Test
  void leavesThatDoNotAddUpAreInDoubt() {
    fill(pages, 2000, 0);
    commit(pages, update -> update.fork(MAP, "keeps the old leaves", MapSettings.DEFAULT));
    PageTree tree = tree(fill(pages, 2000, 1));
    damage(disk, branches(tree, 0).get(3).subtree.block());
    damage(disk, tree.root().block());
    assertThat(salvage(disk).ranges()).containsExactly(allInDoubt(MAP));
  }

  @Test
  void withoutHeadersTheNewestCatalogIsUsedAndDoubted() {
    fill(pages, 2000, 0);
    fill(pages, 2000, 1);
    damagePage(disk, 0);
    damagePage(disk, 1);
    Salvage.Result result = salvage(disk);
    assertThat(result.ranges()).containsExactly(allInDoubt(MAP));
    assertThat(result.logPosition()).isEqualTo(2);
    assertThat(result.storeId()).hasValue(pages.storeId());
    assertFilled(tree(repaired(disk)), 2000, 1);
  }

  @Test
  void leavesAloneRebuildAMap() {
    fill(pages, 2000, 0);
    fill(pages, 2000, 1);
    disk.delete(FILE);
    damage(disk, tree(pages.current()).root().block());
    Salvage.Result result = salvage(disk);
    assertThat(result.storeId()).isEmpty();
    assertThat(result.ranges()).containsExactly(allInDoubt("recovered-1"));
    assertFilled(repaired(disk).tree("recovered-1").base(), 2000, 1);
  }

  @ParameterizedTest
  @EnumSource(names = {"AWKWARD", "DEEP"})
  void afterAnyDamageEveryKeyIsRightOrListed(KeyShape shape) {
    Random random = new Random(5);
    RandomUpdates updates = new RandomUpdates(random, shape, shape.batchSize);
    for (int round = 0; round < 40; round++) {
      commit(pages, update -> updates.apply(update, contents(pages.current())));
      Map<String, NavigableMap<byte[], byte[]>> expected = contents(pages.current());
      for (int attempt = 0; attempt < 4; attempt++) {
        SimulatedDisk damaged = disk.afterKill();
        damageAtRandom(damaged, random);
        List<AffectedRange> ranges = salvage(damaged).ranges();
        contents(repaired(damaged))
            .forEach((name, actual) -> assertRightOrListed(name, actual, expected, ranges));
        if (ranges.stream().noneMatch(range -> range.equals(allInDoubt(range.map())))) {
          assertThat(repaired(damaged).maps().keySet()).isEqualTo(expected.keySet());
        }
      }
    }
  }

  /** Spares most leaves, so that the blocks above them are hit often. */
  private static void damageAtRandom(SimulatedDisk damaged, Random random) {
    for (int page = 0; page < damaged.contents(FILE).length / Block.PAGE_SIZE; page++) {
      if (random.nextInt(4) == 0) {
        damagePage(damaged, page);
      }
    }
    for (int file : DataFile.numbersIn(damaged, DIRECTORY)) {
      for (BlockRef block : blocksIn(damaged, file)) {
        if (random.nextInt(isLeaf(damaged, block) ? 50 : 4) == 0) {
          damage(damaged, block);
        }
      }
    }
  }

  private static void assertRightOrListed(
      String name,
      NavigableMap<byte[], byte[]> actual,
      Map<String, NavigableMap<byte[], byte[]>> maps,
      List<AffectedRange> ranges) {
    NavigableMap<byte[], byte[]> expected = maps.getOrDefault(name, newMap());
    NavigableMap<byte[], byte[]> union = new TreeMap<>(expected);
    union.putAll(actual);
    for (byte[] key : union.keySet()) {
      if (!Arrays.equals(actual.get(key), expected.get(key))) {
        boolean missing = !actual.containsKey(key);
        assertThat(
                ranges.stream()
                    .filter(range -> range.map().equals(name) && range.contains(key))
                    .anyMatch(range -> missing || range.kind() == AffectedRange.Kind.IN_DOUBT))
            .isTrue();
      }
    }
  }

  private static AffectedRange allInDoubt(String map) {
    return new AffectedRange(map, KeyOrder.LEAST, null, AffectedRange.Kind.IN_DOUBT);
  }

  private static Map<String, NavigableMap<byte[], byte[]>> contents(Checkpoint checkpoint) {
    Map<String, NavigableMap<byte[], byte[]>> maps = new TreeMap<>();
    checkpoint.maps().forEach((name, map) -> maps.put(name, entries(map.tree().base())));
    return maps;
  }

  private static Salvage.Result salvage(Disk disk) {
    return Salvage.run(disk, DIRECTORY, TARGET);
  }

  private static Checkpoint repaired(Disk disk) {
    PageFile target = PageFile.openReadOnly(disk, TARGET, CACHE);
    assertSound(target);
    return target.current();
  }
}
