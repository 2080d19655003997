package io.masstree;

import static io.masstree.Trees.checkMove;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A tree beside a {@link TreeMap}. Each operation goes to both, and their answers must agree. */
final class ModelledTree {
  final Masstree<Integer> tree;
  final NavigableMap<byte[], Integer> model;

  /** Lives through all the writes, so that its path is often stale. */
  private final Cursor<Integer> cursor;

  /** The entry that the cursor reached last, or null if it is on none. */
  private Map.Entry<byte[], Integer> position;

  private int lastValue;

  ModelledTree(Shape shape) {
    this(Trees.of(shape), Trees.model(), 0);
  }

  /** Takes a tree that has the entries of {@code model}, and will put values above a number. */
  ModelledTree(Masstree<Integer> tree, NavigableMap<byte[], Integer> model, int lastValue) {
    this.tree = tree;
    this.model = new TreeMap<>(model);
    this.cursor = tree.cursor();
    this.lastValue = lastValue;
  }

  void get(byte[] key) {
    assertThat(tree.get(key)).isEqualTo(model.get(key));
  }

  void put(byte[] key) {
    Integer value = ++lastValue;
    assertThat(tree.put(key, value)).isEqualTo(model.put(key, value));
  }

  void remove(byte[] key) {
    assertThat(tree.remove(key)).isEqualTo(model.remove(key));
  }

  /** Removes stored keys one by one, from {@code start} upwards. */
  void removeRun(byte[] start, int count) {
    model.tailMap(start, true).keySet().stream().limit(count).toList().forEach(this::remove);
  }

  void compareAndSet(byte[] key, boolean expectRightly, boolean remove) {
    Integer expected = expectRightly ? model.get(key) : Integer.valueOf(-1);
    Integer update = remove ? null : Integer.valueOf(++lastValue);
    assertThat(tree.compareAndSet(key, expected, update)).isEqualTo(expectRightly);
    if (expectRightly) {
      model.compute(key, (same, old) -> update);
    }
    get(key);
  }

  void putAll(List<byte[]> keys) {
    List<Integer> values = new ArrayList<>();
    for (byte[] key : keys) {
      values.add(++lastValue);
      model.put(key, values.get(values.size() - 1));
    }
    tree.putAll(keys, values);
  }

  void getAll(List<byte[]> keys) {
    assertThat(tree.getAll(keys)).isEqualTo(keys.stream().map(model::get).toList());
  }

  /** Removes the keys between two bounds, given in either order. Null is the upper end. */
  void removeRange(byte[] one, byte[] other) {
    if (other != null && Arrays.compareUnsigned(one, other) > 0) {
      removeRange(other, one);
      return;
    }
    Map<byte[], Integer> range = other == null ? model.tailMap(one) : model.subMap(one, other);
    assertThat(tree.removeRange(one, other)).isEqualTo(range.size());
    range.clear();
  }

  /** Removes about {@code count} keys from {@code start} upwards as one range. */
  void removeRangeOf(byte[] start, int count) {
    removeRange(start, model.tailMap(start).keySet().stream().skip(count).findFirst().orElse(null));
  }

  void seek(byte[] key) {
    arrive(cursor.seekLower(key), model.lowerEntry(key));
    arrive(cursor.seekHigher(key), model.higherEntry(key));
    arrive(cursor.seekFloor(key), model.floorEntry(key));
    arrive(cursor.seek(key), model.ceilingEntry(key));
  }

  /** Moves the cursor up or, for a negative number, down. */
  void walk(int steps) {
    if (position == null) {
      arrive(cursor.first(), model.firstEntry());
    }
    for (int i = 0; i < Math.abs(steps) && position != null; i++) {
      checkMove(true, cursor, position);
      step(steps > 0);
    }
  }

  void putAtCursor(byte[] key) {
    Integer value = ++lastValue;
    assertThat(cursor.put(key, value)).isEqualTo(model.put(key, value));
    arrive(true, Map.entry(key, value));
  }

  void removeAtCursor(boolean thenUp) {
    if (position != null) {
      assertThat(cursor.remove()).isEqualTo(model.remove(position.getKey()));
      step(thenUp);
    }
  }

  /** Returns the least stored key at or above {@code key}, or else {@code key}. */
  byte[] storedNear(byte[] key) {
    byte[] stored = model.ceilingKey(key);
    return stored == null ? key : stored;
  }

  void check() {
    Trees.check(tree, model);
  }

  private void step(boolean up) {
    if (up) {
      arrive(cursor.next(), model.higherEntry(position.getKey()));
    } else {
      arrive(cursor.previous(), model.lowerEntry(position.getKey()));
    }
  }

  private void arrive(boolean found, Map.Entry<byte[], Integer> expected) {
    checkMove(found, cursor, expected);
    position = expected;
  }
}
