package io.masstree.persistence.map;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over scans that may be replaced between its moves, since its position is its key. On a
 * large value it keeps that value's file open, to read it only if it is asked for.
 */
abstract class ScanCursor implements Cursor<byte[]> {
  private enum Place {
    UNPLACED,
    ON_ENTRY,
    IN_GAP,
    BEFORE_FIRST,
    AFTER_LAST
  }

  private static final byte[] NOTHING = {};

  private final OrderedMap<byte[]> map;
  private Place place = Place.UNPLACED;
  private byte[] key = NOTHING;
  private @Nullable Supplier<byte[]> value;

  /** Whether the scan is on the key, so that a step in its direction finds the neighbour. */
  private boolean scanIsOnKey;

  private boolean scanIsForward;

  /** Makes a cursor that writes through {@code map}. */
  ScanCursor(OrderedMap<byte[]> map) {
    this.map = map;
  }

  /**
   * Finds the nearest entry in a direction, and returns its value, or null if there is none.
   *
   * @param from where to start, or null for the end that the direction starts at
   * @param canStep whether the last scan is on {@code from}, and was going the same way
   */
  abstract @Nullable Supplier<byte[]> find(
      byte @Nullable [] from, boolean forward, boolean inclusive, boolean canStep);

  /** Throws {@link IllegalStateException} if the map can no longer be used. */
  abstract void checkOpen();

  /** Returns the key that the last {@link #find} found, which nobody may change. */
  abstract byte[] foundKey();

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
    boolean canStep = scanIsOnKey && scanIsForward == forward;
    scanIsOnKey = false;
    scanIsForward = forward;
    Supplier<byte[]> found = find(from, forward, inclusive, canStep);
    if (found != null) {
      key = foundKey();
    }
    value = found;
    place = found != null ? Place.ON_ENTRY : end(forward);
    scanIsOnKey = found != null;
    return found != null;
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
}
