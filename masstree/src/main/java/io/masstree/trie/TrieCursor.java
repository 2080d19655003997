package io.masstree.trie;

import static io.masstree.trie.Walk.BACKWARD;
import static io.masstree.trie.Walk.FORWARD;
import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.EntryCopy;
import io.masstree.bordernode.KeyView;
import io.masstree.view.KeyProbe;
import org.jspecify.annotations.Nullable;

/**
 * The public cursor: a {@link Landing}, a {@link Walk} for the moves that need a path, and where it
 * stands when it is not on an entry. A move that throws leaves it where it was.
 *
 * @param <V> the type of the values
 */
public final class TrieCursor<V> implements Cursor<V>, KeyProbe {
  private enum Place {
    UNPLACED,
    BEFORE_FIRST,
    AFTER_LAST,
    ENTRY,
    /** On an entry that this cursor put. The landing has its key, but not its node. */
    PUT,
    /** Where this cursor removed an entry. */
    GAP
  }

  private final Trie<V> trie;
  private final OrderedMap<V> map;
  private final Landing landing;
  private @Nullable Walk walk;
  private @Nullable KeyView marked;

  /** The trie's epoch before the last search. In another, the landing's node may be gone. */
  private @Nullable Object epoch;

  private Place place = Place.UNPLACED;

  /** Makes a cursor that reads {@code trie} and writes through {@code map}, which checks writes. */
  public TrieCursor(Trie<V> trie, OrderedMap<V> map) {
    this.trie = trie;
    this.map = map;
    this.landing = new Landing(trie.anchor);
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
    trie.gate.finishRemovals();
    return (isOnNode() && landing.tryStep(direction)) || moveFar(direction);
  }

  private boolean isOnNode() {
    return place == Place.ENTRY && epoch == trie.epoch;
  }

  private boolean moveFar(int direction) {
    if (isOnNode()) {
      if (!landing.isAtEnd(direction) && landing.step(walk(), direction)) {
        return true;
      }
      place = endOf(direction);
      return false;
    }
    if (place == Place.ENTRY || place == Place.PUT || place == Place.GAP) {
      return seek(landing.key.toArray(), direction, false);
    }
    return place != endOf(direction) && toEdge(direction);
  }

  private boolean toEdge(int direction) {
    trie.gate.finishRemovals();
    Object now = trie.epoch;
    boolean isFound;
    if (place != Place.UNPLACED) {
      isFound = landing.toEdge(walk(), direction);
    } else {
      isFound =
          landing.tryEdge(trie.anchor, direction)
              || (!landing.isAtEnd(direction) && landing.toEdge(walk(), direction));
    }
    place = isFound ? Place.ENTRY : endOf(direction);
    epoch = now;
    return isFound;
  }

  @Override
  public boolean seek(byte[] key) {
    return seek(key, FORWARD, true);
  }

  private boolean seek(byte[] key, int direction, boolean inclusive) {
    requireNonNull(key, "key");
    trie.gate.finishRemovals();
    Object now = trie.epoch;
    boolean isFound;
    if (place != Place.UNPLACED) {
      isFound = landing.seek(walk(), key, direction, inclusive);
    } else {
      isFound =
          landing.trySeek(trie.anchor, key, direction, inclusive)
              || (!landing.isAtEnd(direction) && landing.seek(walk(), key, direction, inclusive));
    }
    place = isFound ? Place.ENTRY : endOf(direction);
    epoch = now;
    return isFound;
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

  private Walk walk() {
    if (walk == null) {
      walk = new Walk(trie);
    }
    return walk;
  }

  private static Place endOf(int direction) {
    return direction == FORWARD ? Place.AFTER_LAST : Place.BEFORE_FIRST;
  }

  @Override
  public byte[] key() {
    checkOnEntry();
    return landing.key.toArray();
  }

  @Override
  public int keyLength() {
    checkOnEntry();
    return landing.key.length();
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    checkOnEntry();
    return landing.key.copyTo(buffer, offset);
  }

  @Override
  public int compareKey(byte[] other) {
    return landing.key.compareTo(other);
  }

  @Override
  public void markKey() {
    if (marked == null) {
      marked = new KeyView();
    }
    marked.point(landing.key);
  }

  @Override
  public byte[] markedKey() {
    return requireNonNull(marked).toArray();
  }

  @Override
  public int skipBelow(byte @Nullable [] limit) {
    return isOnNode() ? landing.skipBelow(limit) : 0;
  }

  @Override
  public int copyAndSkipBelow(EntryCopy copy, byte @Nullable [] limit) {
    return isOnNode() && landing.tryCopyRest(copy) ? landing.skipBelow(limit) : 0;
  }

  @Override
  public boolean isUndisturbed() {
    trie.gate.finishRemovals();
    return isOnNode() && landing.isCurrent();
  }

  @Override
  public V value() {
    checkOnEntry();
    return requireNonNull(Trie.typed(landing.value));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    byte[] copy = requireNonNull(key, "key").clone();
    V previous = map.put(key, value);
    landing.key.point(copy);
    landing.value = value;
    place = Place.PUT;
    return previous;
  }

  @Override
  public @Nullable V remove() {
    V removed = map.remove(key());
    landing.value = null;
    place = Place.GAP;
    return removed;
  }

  private void checkOnEntry() {
    if (place != Place.ENTRY && place != Place.PUT) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
  }
}
