package io.masstree;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Singleton;
import io.masstree.trie.Trie;
import io.masstree.trie.TrieChecker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** What tests need of a tree beyond its public face: narrow nodes, and the structural checker. */
public final class Trees {
  /** The narrowest shape: four slices split a node, and two suffixes make a layer. */
  public static final Shape NARROW = new Shape(3, 1);

  /** A narrow shape whose layers fold back several keys at once. */
  public static final Shape SMALL = new Shape(8, 4);

  /** Names {@link #shapes} for a {@code MethodSource}. */
  public static final String SHAPES = "io.masstree.Trees#shapes";

  private Trees() {}

  public static List<Shape> shapes() {
    return List.of(NARROW, new Shape(4, 6), SMALL, Shape.TUNED);
  }

  public static <V> Masstree<V> of(Shape shape) {
    return new Masstree<>(Singleton.empty(shape));
  }

  /** Returns a tree into which the entries were put one by one. */
  public static <V> Masstree<V> of(Shape shape, Map<byte[], V> entries) {
    Masstree<V> tree = of(shape);
    entries.forEach(tree::put);
    return tree;
  }

  public static <V> Masstree.Builder<V> builder(Shape shape) {
    return new Masstree.Builder<>(shape);
  }

  public static <V> Trie<V> trieOf(Masstree<V> tree) {
    return tree.trie();
  }

  /** Returns an empty map in the order of a tree. */
  public static <V> NavigableMap<byte[], V> model() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  /** Returns a model in which each key has its index as value. */
  public static NavigableMap<byte[], Integer> model(List<byte[]> keys) {
    NavigableMap<byte[], Integer> model = model();
    for (int i = 0; i < keys.size(); i++) {
      model.put(keys.get(i), i);
    }
    return model;
  }

  public static void check(Masstree<?> tree) {
    TrieChecker.check(tree.trie());
  }

  public static void check(Snapshot<?> snapshot) {
    check(snapshot.frozen);
  }

  /** Compares lookups and all scans with a model, and runs the structural checker. */
  public static <V> void check(Masstree<V> tree, NavigableMap<byte[], V> model) {
    assertThat(tree.size()).as("size").isEqualTo(model.size());
    Cursor<V> up = tree.cursor();
    checkScan(up, up::next, model);
    Cursor<V> down = tree.cursor();
    checkScan(down, down::previous, model.descendingMap());
    List<V> values = new ArrayList<>();
    tree.forEachValue(values::add);
    assertThat(values).as("values").isEqualTo(List.copyOf(model.values()));
    model.forEach((key, value) -> checkValue(key, tree.get(key), value));
    check(tree);
  }

  public static <V> void check(Snapshot<V> snapshot, NavigableMap<byte[], V> model) {
    check(snapshot.frozen, model);
  }

  /** Checks that a move reached {@code expected}, or no entry if that is null. */
  public static <V> void checkMove(boolean found, Cursor<V> cursor, Map.Entry<byte[], V> expected) {
    byte[] actualKey = found ? cursor.key() : null;
    byte[] expectedKey = expected == null ? null : expected.getKey();
    // Comparing first spares millions of passing checks the cost of an assertion object.
    if (!Arrays.equals(actualKey, expectedKey)) {
      assertThat(actualKey).inHexadecimal().as("key at the cursor").isEqualTo(expectedKey);
    }
    if (found) {
      checkValue(actualKey, cursor.value(), expected.getValue());
    }
  }

  private static <V> void checkScan(Cursor<V> cursor, BooleanSupplier move, Map<byte[], V> model) {
    for (Map.Entry<byte[], V> entry : model.entrySet()) {
      checkMove(move.getAsBoolean(), cursor, entry);
    }
    checkMove(move.getAsBoolean(), cursor, null);
  }

  private static <V> void checkValue(byte[] key, V actual, V expected) {
    if (!expected.equals(actual)) {
      assertThat(actual).as("value of %s", SampleKeys.toHex(key)).isEqualTo(expected);
    }
  }
}
