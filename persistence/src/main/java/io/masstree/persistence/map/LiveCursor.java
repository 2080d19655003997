package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.tree.CheckpointExpiredException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that follows a map from contents to contents. Its position is its key, so it holds no
 * checkpoint back, however slowly it moves. On a large value it keeps that value's file open, to
 * read it only if it is asked for.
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
  private @Nullable Supplier<byte[]> value;
  private @Nullable Contents scanned;
  private @Nullable Scan scan;

  /** Whether the scan is on the key, so that a step in its direction finds the neighbour. */
  private boolean scanIsOnKey;

  private boolean scanIsForward;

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
    scanIsOnKey = false;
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
      boolean canStep = scanIsOnKey && scanIsForward == forward && current == scanned;
      scanIsOnKey = false;
      scanIsForward = forward;
      try {
        if (scan == null || current != scanned) {
          scan = current.scan();
          scanned = current;
        }
        return arrive(scan, canStep ? scan.step() : scan.seek(from, forward, inclusive));
      } catch (CheckpointExpiredException e) {
        slot.requireReplaced(current, e);
      }
    }
  }

  private boolean arrive(Scan moved, boolean found) {
    if (found) {
      Supplier<byte[]> foundValue = moved.value();
      key = moved.key();
      value = foundValue;
    } else {
      value = null;
    }
    place = found ? Place.ON_ENTRY : end(scanIsForward);
    scanIsOnKey = found;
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
    return Objects.requireNonNull(value).get();
  }

  @Override
  public byte @Nullable [] put(byte[] newKey, byte[] newValue) {
    byte[] previous = map.put(newKey, newValue);
    key = newKey.clone();
    byte[] written = newValue.clone();
    value = () -> written.clone();
    place = Place.ON_ENTRY;
    scanIsOnKey = false;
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
