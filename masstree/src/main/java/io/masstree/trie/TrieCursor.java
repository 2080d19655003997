package io.masstree.trie;

import static io.masstree.trie.Traversal.BACKWARD;
import static io.masstree.trie.Traversal.FORWARD;
import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.EntryCopy;
import io.masstree.bordernode.KeyView;
import io.masstree.view.KeyProbe;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The public cursor: a {@link CursorPosition}, a {@link Traversal} for the moves that need a path,
 * and where it stands when it is not on an entry. A move that throws leaves it where it was.
 *
 * @param <V> the type of the values
 */
public final class TrieCursor<V> implements Cursor<V>, KeyProbe {
  private enum Place {
    UNPLACED,
    BEFORE_FIRST,
    AFTER_LAST,
    ENTRY,
    /** On an entry that this cursor put. The position has its key, but not its node. */
    PUT,
    /** Where this cursor removed an entry. */
    GAP
  }

  private Trie<V> trie;

  /** What {@link #trie} was taken from. */
  private Contents<V> contents;

  /** Gives the tree's contents, for as long as they are a singleton that a write replaces. */
  private @Nullable Supplier<Contents<V>> latest;

  private final OrderedMap<V> map;
  private final CursorPosition position;
  private @Nullable Traversal traversal;
  private @Nullable KeyView marked;

  /** The trie's epoch before the last search. In another, the position's node may be gone. */
  private @Nullable Object epoch;

  private Place place = Place.UNPLACED;

  /**
   * Makes a cursor that reads {@code contents} and writes through {@code map}, which checks writes.
   *
   * @param latest gives the tree's contents at any time; may be null if they are a trie
   */
  public TrieCursor(
      Contents<V> contents, @Nullable Supplier<Contents<V>> latest, OrderedMap<V> map) {
    this.trie = contents.toRead();
    this.contents = contents;
    this.latest = latest;
    this.map = map;
    this.position = new CursorPosition(trie.anchor);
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
    catchUp();
    return (isOnNode() && position.tryStep(direction)) || moveFar(direction);
  }

  /** Makes the trie show every write that has returned. */
  private void catchUp() {
    if (latest != null) {
      follow(latest.get());
    }
    trie.gate.finishRemovals();
  }

  private void follow(Contents<V> now) {
    if (now != contents) {
      trie = now.toRead();
      contents = now;
      latest = now == trie ? null : latest;
      traversal = null;
      // No trie has this epoch, so the next move searches.
      epoch = now;
    }
  }

  private boolean isOnNode() {
    return place == Place.ENTRY && epoch == trie.epoch;
  }

  private boolean moveFar(int direction) {
    if (isOnNode()) {
      if (!position.isAtEnd(direction) && position.step(traversal(), direction)) {
        return true;
      }
      place = endOf(direction);
      return false;
    }
    if (place == Place.ENTRY || place == Place.PUT || place == Place.GAP) {
      return seek(position.key.toArray(), direction, false);
    }
    return place != endOf(direction) && toEdge(direction);
  }

  private boolean toEdge(int direction) {
    catchUp();
    Object now = trie.epoch;
    boolean isFound;
    if (place != Place.UNPLACED) {
      isFound = position.toEdge(traversal(), direction);
    } else {
      isFound =
          position.tryEdge(trie.anchor, direction)
              || (!position.isAtEnd(direction) && position.toEdge(traversal(), direction));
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
    catchUp();
    Object now = trie.epoch;
    boolean isFound;
    if (place != Place.UNPLACED) {
      isFound = position.seek(traversal(), key, direction, inclusive);
    } else {
      isFound =
          position.trySeek(trie.anchor, key, direction, inclusive)
              || (!position.isAtEnd(direction)
                  && position.seek(traversal(), key, direction, inclusive));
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

  private Traversal traversal() {
    if (traversal == null) {
      traversal = new Traversal(trie);
    }
    return traversal;
  }

  private static Place endOf(int direction) {
    return direction == FORWARD ? Place.AFTER_LAST : Place.BEFORE_FIRST;
  }

  @Override
  public byte[] key() {
    checkOnEntry();
    return position.key.toArray();
  }

  @Override
  public int keyLength() {
    checkOnEntry();
    return position.key.length();
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    checkOnEntry();
    return position.key.copyTo(buffer, offset);
  }

  @Override
  public int compareKey(byte[] other) {
    return position.key.compareTo(other);
  }

  @Override
  public void markKey() {
    if (marked == null) {
      marked = new KeyView();
    }
    marked.point(position.key);
  }

  @Override
  public byte[] markedKey() {
    return requireNonNull(marked).toArray();
  }

  @Override
  public int skipBelow(byte @Nullable [] limit) {
    return isOnNode() ? position.skipBelow(limit) : 0;
  }

  @Override
  public int copyAndSkipBelow(EntryCopy copy, byte @Nullable [] limit) {
    return isOnNode() && position.tryCopyRest(copy) ? position.skipBelow(limit) : 0;
  }

  @Override
  public boolean isUndisturbed() {
    catchUp();
    return isOnNode() && position.isCurrent();
  }

  @Override
  public V value() {
    checkOnEntry();
    return requireNonNull(Trie.typed(position.value));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    byte[] copy = requireNonNull(key, "key").clone();
    V previous = map.put(key, value);
    position.key.point(copy);
    position.value = value;
    place = Place.PUT;
    return previous;
  }

  @Override
  public @Nullable V remove() {
    V removed = map.remove(key());
    position.value = null;
    place = Place.GAP;
    return removed;
  }

  private void checkOnEntry() {
    if (place != Place.ENTRY && place != Place.PUT) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
  }
}
