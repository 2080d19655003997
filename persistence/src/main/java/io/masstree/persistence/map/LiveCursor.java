package io.masstree.persistence.map;

import io.masstree.OrderedMap;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.tree.CheckpointExpiredException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A cursor that follows a map from contents to contents. It holds no checkpoint back, however
 * slowly it moves, and each move sees all of a batch or none.
 */
public final class LiveCursor extends ScanCursor {
  private final MapSlot slot;
  private @Nullable Contents scanned;
  private @Nullable Scan scan;
  private int seenBatches;

  /** Makes a cursor that reads {@code slot} and writes through {@code map}. */
  public LiveCursor(MapSlot slot, OrderedMap<byte[]> map) {
    super(map);
    this.slot = slot;
    slot.checkOpen();
  }

  @Override
  @Nullable Supplier<byte[]> find(
      byte @Nullable [] from, boolean forward, boolean inclusive, boolean canStep) {
    int before = slot.batches();
    Supplier<byte[]> found =
        findInCurrent(from, forward, inclusive, canStep && before == seenBatches);
    seenBatches = before;
    if (slot.batches() == before) {
      return found;
    }
    slot.watch();
    try {
      return findInCurrent(from, forward, inclusive, false);
    } finally {
      slot.unwatch();
    }
  }

  private @Nullable Supplier<byte[]> findInCurrent(
      byte @Nullable [] from, boolean forward, boolean inclusive, boolean canStep) {
    while (true) {
      Contents current = slot.contents();
      boolean steps = canStep && current == scanned;
      try {
        if (scan == null || current != scanned) {
          scanned = null;
          scan = current.scan();
          scanned = current;
        }
        return (steps ? scan.step() : scan.seek(from, forward, inclusive)) ? scan.value() : null;
      } catch (CheckpointExpiredException e) {
        slot.requireReplaced(current, e);
      }
    }
  }

  @Override
  byte[] foundKey() {
    return Objects.requireNonNull(scan).key();
  }

  @Override
  void checkOpen() {
    slot.checkOpen();
  }
}
