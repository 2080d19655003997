package io.masstree.bordernode;

import static io.masstree.bordernode.Leaves.SHAPE;
import static io.masstree.bordernode.Leaves.bytes;
import static io.masstree.bordernode.Leaves.find;
import static io.masstree.bordernode.Leaves.insert;
import static io.masstree.bordernode.Leaves.keysOf;
import static io.masstree.bordernode.Leaves.leafOf;
import static io.masstree.bordernode.Leaves.sliceOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BorderNodeTest {
  private static final String SLICE = "8 bytes!";
  private static final String RUN = SLICE.repeat(3);

  @Test
  void randomInsertsAndRemovalsKeepKeysInOrder() {
    List<String> keys = new ArrayList<>(List.of("", "\0", "\0\0", "\177", "\200", "8 bytes"));
    for (String slice : List.of(SLICE, "\0".repeat(8), "\377".repeat(8))) {
      // The lengths lie on both sides of the one at which a suffix's header grows.
      List.of(0, 1, 254, 255, 256).forEach(length -> keys.add(slice + "\200".repeat(length)));
    }
    Random random = new Random(1);
    BorderNode leaf = leafOf();
    TreeSet<String> model = new TreeSet<>();

    for (int i = 0; i < 3000; i++) {
      String key = keys.get(random.nextInt(keys.size()));
      assertThat(find(leaf, key) >= 0).isEqualTo(model.contains(key));
      if (model.remove(key)) {
        leaf.remove(find(leaf, key), SHAPE);
      } else {
        model.add(key);
        insert(leaf, key);
      }
      assertThat(keysOf(leaf)).isEqualTo(List.copyOf(model));
    }
  }

  @Test
  void aReaderWhoseIndexHasBecomeALinkGetsNoLayerBeyondItsKey() {
    BorderNode leaf = leafOf("8");
    IntStream.rangeClosed(0, SHAPE.suffixesPerSlice()).forEach(i -> insert(leaf, SLICE + i));
    int stale = find(leaf, "8");

    leaf.remove(stale, SHAPE);

    assertThat(leaf.isLink(stale)).isTrue();
    assertThat(leaf.layerFor(stale, bytes("8"))).isNull();
  }

  @Test
  void suffixesWithOneFingerprintAreToldApart() {
    String ends = SLICE + "the same start %s and the same end";
    String stored = ends.formatted("a");
    String other = ends.formatted("b");
    assertThat(Tails.codeOf(bytes(other), 0)).isEqualTo(Tails.codeOf(bytes(stored), 0));
    BorderNode leaf = leafOf(stored);

    assertThat(find(leaf, other)).isNegative();
    insert(leaf, other);
    assertThat(keysOf(leaf)).containsExactly(stored, other);
  }

  @Test
  void everySearchGivesAKeyItsPlaceAmongTheSortedKeys() {
    Random random = new Random(1);
    Shape wide = new Shape(128, 48);
    TreeSet<String> model = new TreeSet<>();
    BorderNode leaf = leafOf();
    while (model.size() < 80) {
      // Suffixes that share a start and differ in length, the hard case for a comparison by slices.
      String key = "" + random.nextInt(4) + "\0".repeat(random.nextInt(24));
      key += random.nextBoolean() ? "" : "\377".repeat(random.nextInt(10));
      int rank = model.headSet(key).size();
      int expected = model.contains(key) ? rank : ~rank;

      assertThat(leaf.locate(bytes(key), sliceOf(key))).isEqualTo(expected);
      for (int last = -1; last < leaf.count() + 3; last++) {
        assertThat(leaf.locateNear(last, bytes(key), sliceOf(key))).isEqualTo(expected);
      }
      for (int last = 0; last < leaf.count() + 3; last++) {
        int step = rank == last + 1 ? expected : BorderNode.NO_STEP;
        // It leaves a gap before an entry of the same slice to a search.
        boolean mayDecline =
            expected < 0 && rank < leaf.count() && leaf.slice(rank) == sliceOf(key);
        assertThat(leaf.step(last, bytes(key))).isEqualTo(mayDecline ? BorderNode.NO_STEP : step);
      }
      int found = find(leaf, key);
      assertThat(found < 0 ? ~leaf.rank(bytes(key), ~found) : found).isEqualTo(expected);

      if (model.add(key)) {
        leaf.insert(rank, bytes(key), key, wide);
      }
    }
    assertThat(keysOf(leaf)).isEqualTo(List.copyOf(model));
  }

  @Test
  void storageGrowsAndShrinksWithTheEntries() {
    String[] keys = IntStream.range(10, 26).mapToObj(i -> i + RUN).toArray(String[]::new);
    BorderNode leaf = leafOf(keys);
    assertThat(leafOf(keys[0]).capacity()).isLessThan(SHAPE.width() / 2);
    assertThat(leaf.capacity()).isEqualTo(SHAPE.width());
    int fullSuffixes = leaf.suffixCapacity();

    while (leaf.count() > 1) {
      leaf.remove(0, SHAPE);
    }

    assertThat(leaf.capacity()).isLessThanOrEqualTo(SHAPE.width() / 2);
    assertThat(leaf.suffixCapacity()).isLessThan(fullSuffixes / 4);
    assertThat(keysOf(leaf)).containsExactly(keys[15]);
  }

  @Test
  void keysOfOneShortLengthShareTheirTailsUntilAnotherComes() {
    for (String other : List.of("b", "bb\0", "bb" + RUN)) {
      BorderNode leaf = leafOf("aa", "bb", "cc", "dd");
      BorderNode twin = leaf.copy(new Generation(), SHAPE);
      assertThat(leaf.tailCapacity()).isZero();

      insert(leaf, other);

      assertThat(keysOf(leaf))
          .containsExactlyElementsOf(new TreeSet<>(List.of("aa", "bb", "cc", "dd", other)));
      assertThat(keysOf(twin)).containsExactly("aa", "bb", "cc", "dd");
      assertThat(twin.tailCapacity()).isZero();
    }
  }

  @Test
  void mergeKeepsTheLengthsOfNodesThatShareDifferentTails() {
    BorderNode left = leafOf("a", "b");

    assertThat(keysOf(left.merge(left.generation, leafOf("cc")))).containsExactly("a", "b", "cc");
    assertThat(keysOf(left.merge(left.generation, leafOf()))).containsExactly("a", "b");
    assertThat(left.merge(left.generation, leafOf("c")).tailCapacity()).isZero();
  }

  @Test
  void oneSuffixTooManyMovesThemAllToALayerPastTheirSharedRun() {
    BorderNode leaf = leafOf(SLICE, RUN + "a", RUN + "b", RUN + "d", RUN + "e");
    assertThat(leaf.hasLinks()).isFalse();

    insert(leaf, RUN + "c");

    assertThat(leaf.count()).isEqualTo(2);
    assertThat(leaf.child(1).prefix).isEqualTo(bytes(RUN));
    assertThat(keysOf(leaf))
        .containsExactly(SLICE, RUN + "a", RUN + "b", RUN + "c", RUN + "d", RUN + "e");
  }

  @Test
  void keyThatLeavesASharedRunGetsALayerAboveIt() {
    for (String key : List.of(SLICE + "!", SLICE + SLICE + "z".repeat(20), RUN)) {
      BorderNode leaf = leafOf(RUN + "a", RUN + "b", RUN + "c", RUN + "d", RUN + "e");
      TreeSet<String> expected = new TreeSet<>(keysOf(leaf));
      expected.add(key);

      insert(leaf, key);

      assertThat(leaf.child(0).count()).isEqualTo(2);
      assertThat(keysOf(leaf)).containsExactlyElementsOf(expected);
    }
  }

  @Test
  void foldTurnsALayerBackIntoSuffixes() {
    BorderNode leaf = leafOf("0", RUN + "a", RUN + "b", RUN + "c", RUN + "d", RUN + "e", "z");
    BorderNode layer = (BorderNode) leaf.child(1);
    IntStream.range(0, 3).forEach(i -> layer.remove(1, SHAPE));

    leaf.fold(1, layer, SHAPE);

    assertThat(leaf.hasLinks()).isFalse();
    assertThat(keysOf(leaf)).containsExactly("0", RUN + "a", RUN + "e", "z");
  }

  @Test
  void splitKeepsEachSlicesEntriesTogetherAndMergeUndoesIt() {
    String[] keys = {"a", "m", "m\0", "m\0\0", "m" + "\0".repeat(9), "x" + RUN};
    for (String incoming : List.of("0", "a", "b", "m", "n", "x" + RUN, "z")) {
      BorderNode leaf = leafOf(keys);
      long separator = Splits.separatorFor(leaf, sliceOf(incoming));

      BorderNode left = Splits.half(leaf, Slices.MIN, separator - 1, SHAPE);
      BorderNode right = Splits.half(leaf, separator, Slices.MAX, SHAPE);

      assertThat(keysOf(left).size() + keysOf(right).size()).isEqualTo(keys.length);
      assertThat((left.covers(sliceOf(incoming)) ? left : right).count()).isLessThan(keys.length);
      assertThat(keysOf(left.merge(left.generation, right))).containsExactly(keys);
    }
  }

  @Test
  void splitAtAnEdgeLeavesTheOtherHalfFull() {
    BorderNode leaf = leafOf("b", "c", "d");

    assertThat(Splits.separatorFor(leaf, sliceOf("e"))).isGreaterThan(sliceOf("d"));
    assertThat(Splits.separatorFor(leaf, sliceOf("a"))).isLessThanOrEqualTo(sliceOf("b"));
  }

  @Test
  void nodeOfOneSliceIsNeverFull() {
    Shape narrow = new Shape(3, 1);

    assertThat(leafOf("", "\0", "\0\0", "\0\0\0").isFull(narrow)).isFalse();
    assertThat(leafOf("", "\0", "a").isFull(narrow)).isTrue();
  }

  @Test
  void copyAndOriginalChangeApart() {
    BorderNode leaf = leafOf("a" + RUN, "c" + RUN);
    Generation next = new Generation();
    BorderNode copy = leaf.copy(next, SHAPE);

    insert(copy, "b" + RUN);
    insert(leaf, "d" + SLICE);

    assertThat(copy.generation).isSameAs(next);
    assertThat(keysOf(copy)).containsExactly("a" + RUN, "b" + RUN, "c" + RUN);
    assertThat(keysOf(leaf)).containsExactly("a" + RUN, "c" + RUN, "d" + SLICE);
  }

  @Test
  void keyViewOutlivesItsEntryAndRefusesAChangedNode() {
    BorderNode leaf = leafOf("a" + RUN);
    int version = leaf.stableVersion();
    KeyView view = new KeyView();
    assertThat(view.tryPoint(leaf, version, 0)).isTrue();

    assertThat(leaf.tryLock(version)).isTrue();
    leaf.remove(0, SHAPE);
    insert(leaf, "b" + "x".repeat(RUN.length()));
    leaf.unlock(Versioned.after(version));

    assertThat(view.tryPoint(leaf, version, 0)).isFalse();
    assertThat(view.toArray()).isEqualTo(bytes("a" + RUN));
  }

  @Test
  void readsOfMismatchedArraysDoNotThrow() {
    String[] keys = IntStream.range(10, 20).mapToObj(i -> i / 2 + RUN + i).toArray(String[]::new);
    BorderNode small = leafOf("\377".repeat(10));
    for (int stale = 0; stale < 16; stale++) {
      BorderNode torn = leafOf(keys);
      torn.slices = (stale & 1) == 0 ? torn.slices : small.slices;
      torn.tails = (stale & 2) == 0 ? torn.tails : small.tails;
      torn.values = (stale & 4) == 0 ? torn.values : small.values;
      torn.suffixes = (stale & 8) == 0 ? torn.suffixes : small.suffixes;

      for (String key : keys) {
        int found = find(torn, key);
        int index = found < 0 ? torn.rank(bytes(key), ~found) : found;
        assertThat(index).isBetween(0, keys.length);
        assertThat(torn.child(index)).isNull();
        for (int near : new int[] {0, keys.length - 1}) {
          int located = torn.locateNear(near, bytes(key), sliceOf(key));
          assertThat(located).isBetween(~keys.length, keys.length);
          assertThat(torn.step(near, bytes(key))).isIn(near + 1, ~(near + 1), BorderNode.NO_STEP);
        }
      }
    }
  }
}
