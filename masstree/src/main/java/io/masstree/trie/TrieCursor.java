package io.masstree.trie;

import static io.masstree.trie.Walk.BACKWARD;
import static io.masstree.trie.Walk.FORWARD;
import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.KeyView;
import io.masstree.view.KeyProbe;
import org.jspecify.annotations.Nullable;

/**
 * The public cursor: a {@link Walk}, and where it stands when it is not on an entry. A move that
 * throws leaves it where it was.
 *
 * @param <V> the type of the values
 */
public final class TrieCursor<V> implements Cursor<V>, KeyProbe {
  private enum Place {
    UNPLACED,
    BEFORE_FIRST,
    AFTER_LAST,
    /** On the entry that the walk reached. */
    ENTRY,
    /** On an entry that this cursor put. The walk has its key, but has not gone there. */
    PUT,
    /** Where this cursor removed an entry. */
    GAP
  }

  private final OrderedMap<V> map;
  private final WriteGate gate;
  private final Walk walk;
  private final KeyView marked = new KeyView();
  private Place place = Place.UNPLACED;

  /** Makes a cursor that reads {@code trie} and writes through {@code map}, which checks writes. */
  public TrieCursor(Trie<V> trie, OrderedMap<V> map) {
    this.map = map;
    this.gate = trie.gate;
    this.walk = new Walk(trie);
  }

  @Override
  public boolean first() {
    return toEdge(FORWARD);
  }

  @Override
  public boolean last() {
    return toEdge(BACKWARD);
  }

  @Override
  public boolean next() {
    return move(FORWARD);
  }

  @Override
  public boolean previous() {
    return move(BACKWARD);
  }

  private boolean move(int direction) {
    if (place == Place.ENTRY) {
      gate.finishRemovals();
      if (walk.step(direction)) {
        return true;
      }
      place = endOf(direction);
      return false;
    }
    if (place == Place.PUT || place == Place.GAP) {
      return seek(walk.key.toArray(), direction, false);
    }
    return place != endOf(direction) && toEdge(direction);
  }

  private boolean toEdge(int direction) {
    gate.finishRemovals();
    place = walk.toEdge(direction) ? Place.ENTRY : endOf(direction);
    return place == Place.ENTRY;
  }

  @Override
  public boolean seek(byte[] key) {
    return seek(key, FORWARD, true);
  }

  private boolean seek(byte[] key, int direction, boolean inclusive) {
    requireNonNull(key, "key");
    gate.finishRemovals();
    place = walk.seek(key, direction, inclusive) ? Place.ENTRY : endOf(direction);
    return place == Place.ENTRY;
  }

  @Override
  public boolean seekFloor(byte[] key) {
    return seek(key, BACKWARD, true);
  }

  @Override
  public boolean seekHigher(byte[] key) {
    return seek(key, FORWARD, false);
  }

  @Override
  public boolean seekLower(byte[] key) {
    return seek(key, BACKWARD, false);
  }

  private static Place endOf(int direction) {
    return direction == FORWARD ? Place.AFTER_LAST : Place.BEFORE_FIRST;
  }

  @Override
  public int keyLength() {
    checkOnEntry();
    return walk.key.length();
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    checkOnEntry();
    return walk.key.copyTo(buffer, offset);
  }

  @Override
  public int compareKey(byte[] other) {
    return walk.key.compareTo(other);
  }

  @Override
  public void markKey() {
    marked.point(walk.key);
  }

  @Override
  public byte[] markedKey() {
    return marked.toArray();
  }

  @Override
  public V value() {
    checkOnEntry();
    return requireNonNull(Trie.typed(walk.value));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    byte[] copy = requireNonNull(key, "key").clone();
    V previous = map.put(key, value);
    walk.key.point(copy);
    walk.value = value;
    place = Place.PUT;
    return previous;
  }

  @Override
  public @Nullable V remove() {
    V removed = map.remove(key());
    walk.value = null;
    place = Place.GAP;
    return removed;
  }

  private void checkOnEntry() {
    if (place != Place.ENTRY && place != Place.PUT) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
  }
}
