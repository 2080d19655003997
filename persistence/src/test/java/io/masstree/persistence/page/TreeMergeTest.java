package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.branches;
import static io.masstree.persistence.page.Pages.change;
import static io.masstree.persistence.page.Pages.commit;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.merge;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.newMap;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TreeMergeTest {
  private static final byte[] EMPTY = {};

  private final SimulatedDisk disk = newDisk();
  private final PageFile pages = Pages.open(disk);

  @Test
  void loadsEverySizeFromZeroUp() {
    for (int size = 0; size < 20_000; size += 1 + size / 300 * (size / 30)) {
      try (Update update = pages.update()) {
        update.create(MAP, MapSettings.DEFAULT);
        IntStream numbers = IntStream.range(0, size);
        PageTree tree =
            merge(update, MAP, merge -> numbers.forEach(i -> merge.put(key(i), value(i, 0))));
        assertFilled(tree, size, 0);
      }
    }
  }

  @Test
  void aLoadFillsItsLeaves() {
    PageTree tree = tree(fill(pages, 20_000, 0));
    List<Branch> leaves = branches(tree, 0);
    for (Branch leaf : leaves.subList(0, leaves.size() - 1)) {
      assertThat(usedBytes(leaf)).isBetween(PageTree.LEAF_SIZE, PageTree.LEAF_SIZE + 200);
    }
  }

  @Test
  void separatorsAreAsShortAsTheyCanBe() {
    PageTree tree =
        tree(
            change(
                pages,
                MAP,
                merge -> IntStream.range(0, 500).forEach(i -> merge.put(padded(i), EMPTY))));
    assertThat(branches(tree, 0))
        .hasSizeGreaterThan(10)
        .allSatisfy(leaf -> assertThat(leaf.low.length).isLessThanOrEqualTo(key(0).length));
  }

  @Test
  void thinningATreeMergesItsLeavesAndLowersIt() {
    assertThat(tree(fill(pages, 60_000, 0)).height()).isEqualTo(3);
    for (int part = 0; part < 60; part++) {
      IntStream doomed = IntStream.range(part * 1000, (part + 1) * 1000).filter(i -> i % 100 != 0);
      change(pages, MAP, merge -> doomed.forEach(i -> merge.remove(key(i))));
    }
    PageTree tree = tree(pages.current());
    assertThat(tree.size()).isEqualTo(600);
    assertThat(tree.height()).isEqualTo(2);
    assertThat(branches(tree, 0)).hasSizeLessThan(20);
    assertSound(pages);
  }

  @Test
  void oneNewKeyInAFullLeafSplitsItEvenlyAndTouchesNoOther() {
    List<Branch> before = branches(tree(fill(pages, 5000, 0)), 0);
    PageTree tree =
        tree(change(pages, MAP, merge -> merge.put(KeyOrder.successor(key(2500)), new byte[100])));
    List<Branch> fresh =
        branches(tree, 0).stream()
            .filter(leaf -> leaf.subtree.block().checkpoint() == pages.current().number())
            .toList();
    assertThat(branches(tree, 0)).hasSize(before.size() + 1);
    assertThat(fresh)
        .hasSize(2)
        .allSatisfy(
            leaf ->
                assertThat(usedBytes(leaf))
                    .isBetween(PageTree.LEAF_SIZE * 45 / 100, PageTree.LEAF_SIZE * 6 / 10));
  }

  @Test
  void removingARangeReadsOnlyTheLeavesAtItsEnds() {
    fill(pages, 60_000, 0);
    long before = disk.bytesRead();
    change(pages, MAP, merge -> merge.removeRange(key(100), key(59_000)));
    assertThat(disk.bytesRead() - before).isLessThan(pages.fileBytes() / 15);
    assertThat(tree(pages.current()).size()).isEqualTo(1100);
    assertSound(pages);
  }

  @Test
  void refusesDisorderAndOversizedKeysAndGoesOn() {
    change(
        pages,
        MAP,
        merge -> {
          merge.put(key(0), value(0, 0));
          assertThatIllegalArgumentException().isThrownBy(() -> merge.put(key(0), EMPTY));
          assertThatIllegalArgumentException().isThrownBy(() -> merge.remove(EMPTY));
          assertThatIllegalArgumentException().isThrownBy(() -> merge.removeRange(EMPTY, null));
          assertThatIllegalArgumentException()
              .isThrownBy(() -> merge.put(new byte[65_536], EMPTY))
              .withMessageContainingAll("65536", "65535");
          merge.put(key(1), value(1, 0));
        });
    assertFilled(tree(pages.current()), 2, 0);
  }

  @Test
  void keysThatAreEachAPrefixOfTheNextStayApart() {
    NavigableMap<byte[], byte[]> expected = newMap();
    IntStream.range(0, 8000).forEach(length -> expected.put(new byte[length], EMPTY));
    assertHolds(tree(change(pages, MAP, merge -> expected.forEach(merge::put))), expected);
    assertSound(pages);
  }

  @Test
  void aLargeValueIsWrittenOnceHoweverOftenItsLeafChanges() {
    byte[] large = new byte[3 << 20];
    new Random(1).nextBytes(large);
    change(pages, MAP, merge -> merge.put(key(0), large));
    long before = disk.bytesWritten();
    change(pages, MAP, merge -> merge.put(key(1), EMPTY));
    assertThat(disk.bytesWritten() - before).isLessThan(10L * Block.PAGE_SIZE);
    assertThat(Arrays.equals(tree(pages.current()).get(key(0)), large)).isTrue();
  }

  @Test
  void aLargeUpdateSyncsAsItGoes() {
    List<Long> writtenAtSyncs = new ArrayList<>(List.of(disk.bytesWritten()));
    disk.beforeStep(
        step -> {
          if (step.kind() == SimulatedDisk.Kind.SYNC) {
            writtenAtSyncs.add(disk.bytesWritten());
          }
        });
    byte[] value = new byte[100_000];
    change(pages, MAP, merge -> IntStream.range(0, 250).forEach(i -> merge.put(key(i), value)));
    for (int i = 1; i < writtenAtSyncs.size(); i++) {
      assertThat(writtenAtSyncs.get(i) - writtenAtSyncs.get(i - 1)).isLessThan(9 << 20);
    }
    assertThat(writtenAtSyncs.get(writtenAtSyncs.size() - 1)).isGreaterThan(25_000_000);
  }

  @Test
  void anAbandonedUpdateLeavesTheFilesAsTheyWere() {
    fill(pages, 1000, 0);
    List<String> files = disk.list(DIRECTORY);

    try (Update update = pages.update()) {
      merge(
          update,
          MAP,
          merge -> IntStream.range(0, 50_000).forEach(i -> merge.put(key(i), value(i, 1))));
      assertThat(disk.list(DIRECTORY)).hasSize(files.size() + 1);
    }

    assertThat(disk.list(DIRECTORY)).isEqualTo(files);
    assertFilled(tree(pages.current()), 1000, 0);
    assertSound(pages);
  }

  @Test
  void aDiffReadsOnlyThePagesThatDiffer() {
    fill(pages, 60_000, 0);
    commit(pages, update -> update.fork(MAP, "fork", MapSettings.DEFAULT));
    change(pages, "fork", merge -> merge.remove(key(30_000)));
    try (PageFile reader = PageFile.openReadOnly(disk, DIRECTORY, 0)) {
      long before = disk.bytesRead();
      TreeDiff diff = tree(reader.current()).diff(reader.current().tree("fork").base());
      assertThat(diff.next()).isTrue();
      assertThat(diff.key()).isEqualTo(key(30_000));
      assertThat(diff.after()).isNull();
      assertThat(diff.next()).isFalse();
      assertThat(disk.bytesRead() - before)
          .as("a path in each tree")
          .isLessThan(2 * (3L * PageTree.LEAF_SIZE + 9 * 1024));
    }
  }

  private static byte[] padded(int number) {
    return Arrays.copyOf(key(number), 200);
  }

  private static int usedBytes(Branch leaf) {
    return leaf.subtree.block().length();
  }
}
