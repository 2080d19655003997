package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.tree.CheckpointExpiredException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that follows a map from contents to contents. Its position is its key, so it holds no
 * checkpoint back, however slowly it moves.
 */
public final class LiveCursor implements Cursor<byte[]> {
  private enum Place {
    UNPLACED,
    ON_ENTRY,
    IN_GAP,
    BEFORE_FIRST,
    AFTER_LAST
  }

  private static final byte[] NOTHING = {};

  private final MapSlot slot;
  private final OrderedMap<byte[]> map;
  private Place place = Place.UNPLACED;
  private byte[] key = NOTHING;
  private byte[] value = NOTHING;
  private @Nullable Contents walked;
  private @Nullable Walk walk;

  /** Whether the walk is on the key, so that a step in its direction finds the neighbour. */
  private boolean walkIsOnKey;

  private boolean walkIsForward;

  /** Makes a cursor that reads {@code slot} and writes through {@code map}. */
  public LiveCursor(MapSlot slot, OrderedMap<byte[]> map) {
    this.slot = slot;
    this.map = map;
    checkOpen();
  }

  @Override
  public boolean first() {
    return seek(null, true, true);
  }

  @Override
  public boolean last() {
    return seek(null, false, true);
  }

  @Override
  public boolean next() {
    return step(true);
  }

  @Override
  public boolean previous() {
    return step(false);
  }

  @Override
  public boolean seek(byte[] key) {
    return seek(Objects.requireNonNull(key, "key"), true, true);
  }

  private boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    walkIsOnKey = false;
    return move(from, forward, inclusive);
  }

  @Override
  public boolean seekFloor(byte[] key) {
    return seek(Objects.requireNonNull(key, "key"), false, true);
  }

  @Override
  public boolean seekHigher(byte[] key) {
    return seek(Objects.requireNonNull(key, "key"), true, false);
  }

  @Override
  public boolean seekLower(byte[] key) {
    return seek(Objects.requireNonNull(key, "key"), false, false);
  }

  private boolean step(boolean forward) {
    if (place == Place.ON_ENTRY || place == Place.IN_GAP) {
      return move(key, forward, false);
    }
    checkOpen();
    return place != end(forward) && seek(null, forward, true);
  }

  private boolean move(byte @Nullable [] from, boolean forward, boolean inclusive) {
    while (true) {
      Contents current = slot.contents();
      boolean canStep = walkIsOnKey && walkIsForward == forward && current == walked;
      walkIsOnKey = false;
      walkIsForward = forward;
      try {
        if (walk == null || current != walked) {
          walk = current.walk();
          walked = current;
        }
        return arrive(walk, canStep ? walk.step() : walk.seek(from, forward, inclusive));
      } catch (CheckpointExpiredException e) {
        slot.requireReplaced(current, e);
      }
    }
  }

  private boolean arrive(Walk moved, boolean found) {
    if (found) {
      // The value is read now, as its checkpoint may be gone by the time it is asked for.
      byte[] foundValue = moved.value();
      key = moved.key();
      value = foundValue;
    }
    place = found ? Place.ON_ENTRY : end(walkIsForward);
    walkIsOnKey = found;
    return found;
  }

  private static Place end(boolean forward) {
    return forward ? Place.AFTER_LAST : Place.BEFORE_FIRST;
  }

  @Override
  public int keyLength() {
    checkOnEntry();
    return key.length;
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    checkOnEntry();
    System.arraycopy(key, 0, buffer, offset, key.length);
    return key.length;
  }

  @Override
  public byte[] value() {
    checkOnEntry();
    return value.clone();
  }

  @Override
  public byte @Nullable [] put(byte[] newKey, byte[] newValue) {
    byte[] previous = map.put(newKey, newValue);
    key = newKey.clone();
    value = newValue.clone();
    place = Place.ON_ENTRY;
    walkIsOnKey = false;
    return previous;
  }

  @Override
  public byte @Nullable [] remove() {
    checkOnEntry();
    byte[] removed = map.remove(key);
    place = Place.IN_GAP;
    return removed;
  }

  private void checkOnEntry() {
    checkOpen();
    if (place != Place.ON_ENTRY) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
  }

  private void checkOpen() {
    slot.contents();
  }
}
