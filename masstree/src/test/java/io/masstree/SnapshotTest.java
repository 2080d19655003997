package io.masstree;

import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.masstree.bordernode.Shape;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SnapshotTest {
  private static final int HISTORIES = 12;
  private static final int STEPS = 300;

  private final Random random = new Random(1);

  private record Frozen(Snapshot<Integer> snapshot, NavigableMap<byte[], Integer> model) {}

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void writesToOneVersionNeverShowInAnother(Shape shape) {
    for (int history = 0; history < HISTORIES; history++) {
      List<ModelledTree> trees = new ArrayList<>(List.of(new ModelledTree(shape)));
      trees.get(0).putAll(SampleKeys.awkward(random, 10 * shape.width()));
      List<Frozen> snapshots = new ArrayList<>(List.of(freeze(trees.get(0))));
      for (int step = 1; step <= STEPS; step++) {
        branchOrWrite(trees, snapshots, step * 1000);
      }

      assertThat(trees).hasSizeGreaterThan(10);
      trees.forEach(ModelledTree::check);
      for (Frozen frozen : snapshots) {
        Trees.check(frozen.snapshot(), frozen.model());
        checkDiff(frozen, pick(snapshots));
      }
    }
  }

  private void branchOrWrite(List<ModelledTree> trees, List<Frozen> snapshots, int freshValues) {
    // Favouring the newest makes long lines of descent.
    ModelledTree subject = random.nextBoolean() ? trees.get(trees.size() - 1) : pick(trees);
    Frozen frozen = pick(snapshots);
    byte[] key = SampleKeys.awkward(random);
    switch (random.nextInt(20)) {
      case 0 -> trees.add(new ModelledTree(subject.tree.fork(), subject.model, freshValues));
      case 1 -> trees.add(new ModelledTree(frozen.snapshot().fork(), frozen.model(), freshValues));
      case 2, 3 -> snapshots.add(freeze(subject));
      case 4, 5 -> subject.removeRangeOf(key, random.nextInt(50));
      case 6, 7, 8, 9 -> subject.removeRun(key, random.nextInt(30));
      case 10, 11 -> subject.put(subject.storedNear(key));
      case 12, 13 -> subject.getAll(SampleKeys.awkward(random, 100));
      case 14 -> subject.walk(random.nextInt(40) - 20);
      default -> SampleKeys.awkward(random, 40).forEach(subject::put);
    }
  }

  @Test
  void versionsThatAddSuffixesToOneSharedNodeKeepTheirOwn() {
    Masstree<Integer> first = Masstree.create();
    NavigableMap<byte[], Integer> shared = Trees.model();
    for (int i = 0; i < 100; i++) {
      shared.put(text(i + " has a suffix of some length"), i);
    }
    shared.forEach(first::put);
    Snapshot<Integer> before = first.snapshot();
    List<Masstree<Integer>> versions = List.of(first, first.fork(), before.fork());

    for (int i = 0; i < versions.size(); i++) {
      versions.get(i).put(text("only in version " + i), -1);
    }

    for (int i = 0; i < versions.size(); i++) {
      NavigableMap<byte[], Integer> expected = new TreeMap<>(shared);
      expected.put(text("only in version " + i), -1);
      Trees.check(versions.get(i), expected);
    }
    Trees.check(before, shared);
  }

  @Test
  void diffComparesUnrelatedTreesOfAnyShape() {
    List<Frozen> snapshots = new ArrayList<>();
    for (Shape shape : Trees.shapes()) {
      ModelledTree subject = new ModelledTree(shape);
      snapshots.add(freeze(subject));
      subject.putAll(SampleKeys.awkward(random, 500));
      snapshots.add(freeze(subject));
    }

    snapshots.forEach(older -> snapshots.forEach(newer -> checkDiff(older, newer)));
    snapshots.forEach(frozen -> Trees.check(frozen.snapshot()));
  }

  @Test
  void diffNamesEachKindAndIgnoresEqualValues() {
    Masstree<byte[]> tree = Masstree.create();
    Stream.of("changed", "equal", "removed").forEach(key -> tree.put(text(key), text("old")));
    Snapshot<byte[]> before = tree.snapshot();
    tree.put(text("added"), text("new"));
    tree.put(text("changed"), text("new"));
    tree.put(text("equal"), text("old"));
    tree.remove(text("removed"));

    Iterable<Change<byte[]>> changes = before.diff(tree.snapshot());

    assertThat(changes)
        .containsExactly(
            Change.of(text("added"), null, text("new")),
            Change.of(text("changed"), text("old"), text("new")),
            Change.of(text("removed"), text("old"), null));
    assertThat(changes)
        .extracting(Change::kind)
        .containsExactly(Change.Kind.ADDED, Change.Kind.CHANGED, Change.Kind.REMOVED);
    Trees.check(tree);
  }

  @Test
  void diffTellsApartKeysWithOneValueThatDifferOnlyInTheirSliceOrSuffix() {
    for (String pattern : List.of("one slice and then %d", "%8d and a shared end")) {
      Masstree<String> first = Masstree.create();
      first.put(text(pattern.formatted(0)), "same");
      Snapshot<String> before = first.snapshot();
      // Enough keys for some to have the fingerprint of the first.
      for (int i = 1; i < 2000; i++) {
        Masstree<String> second = Masstree.create();
        second.put(text(pattern.formatted(i)), "same");
        assertThat(before.diff(second.snapshot())).hasSize(2);
      }
    }
  }

  @Test
  void diffEndsAsAnIteratorMust() {
    Masstree<Integer> tree = Masstree.create();
    Snapshot<Integer> empty = tree.snapshot();
    tree.put(text("key"), 1);
    Iterator<Change<Integer>> changes = empty.diff(tree.snapshot()).iterator();

    assertThat(changes.next().after()).isEqualTo(1);
    assertThatExceptionOfType(NoSuchElementException.class).isThrownBy(changes::next);
    Trees.check(tree);
  }

  @Test
  void snapshotRefusesEveryWrite() {
    byte[] key = text("key");
    NavigableMap<byte[], Integer> model = Trees.model(List.of(key));
    Snapshot<Integer> snapshot = Trees.of(Shape.TUNED, model).snapshot();
    Cursor<Integer> cursor = snapshot.cursor();
    cursor.first();

    assertThat(snapshot.isReadOnly()).isTrue();
    assertThat(snapshot.fork().isReadOnly()).isFalse();
    Stream.<ThrowingCallable>of(
            () -> snapshot.put(key, 1),
            () -> snapshot.putAll(List.of(key), List.of(1)),
            () -> snapshot.remove(key),
            () -> snapshot.removeRange(key, null),
            () -> snapshot.compareAndSet(key, 0, 1),
            () -> cursor.put(key, 1),
            cursor::remove)
        .forEach(
            call ->
                assertThatExceptionOfType(UnsupportedOperationException.class).isThrownBy(call));
    Trees.check(snapshot, model);
  }

  private static Frozen freeze(ModelledTree subject) {
    return new Frozen(subject.tree.snapshot(), new TreeMap<>(subject.model));
  }

  private static void checkDiff(Frozen older, Frozen newer) {
    TreeSet<byte[]> keys = new TreeSet<>(older.model().navigableKeySet());
    keys.addAll(newer.model().keySet());
    List<Change<Integer>> expected =
        keys.stream()
            .filter(key -> !Objects.equals(older.model().get(key), newer.model().get(key)))
            .map(key -> Change.of(key, older.model().get(key), newer.model().get(key)))
            .toList();
    List<Change<Integer>> actual = new ArrayList<>();
    older.snapshot().diff(newer.snapshot()).forEach(actual::add);
    assertThat(actual).isEqualTo(expected);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
