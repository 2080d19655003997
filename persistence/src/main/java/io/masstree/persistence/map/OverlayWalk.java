package io.masstree.persistence.map;

import io.masstree.persistence.map.RangeSet.Range;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Merges the changes of an overlay with the entries that show through from beneath. */
final class OverlayWalk implements Walk {
  private final Overlay overlay;
  private final Walk upper;
  private final Walk lower;
  private boolean forward;
  private boolean onUpper;
  private boolean onLower;
  private long seenVersion;

  /** Negative if only the upper walk is on the current key, positive if only the lower, else 0. */
  private int order;

  OverlayWalk(Overlay overlay, Walk lower) {
    this.overlay = overlay;
    this.upper = overlay.changes();
    this.lower = lower;
  }

  @Override
  public boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    this.forward = forward;
    seenVersion = overlay.version();
    onUpper = upper.seek(from, forward, inclusive);
    onLower = skipCleared(lower.seek(from, forward, inclusive));
    return arrive();
  }

  @Override
  public boolean step() {
    leave();
    return arrive();
  }

  private void leave() {
    long version = overlay.version();
    if (version != seenVersion) {
      seenVersion = version;
      onUpper = upper.seek(key(), forward, false);
    } else if (order <= 0) {
      onUpper = upper.step();
    }
    if (order >= 0) {
      onLower = skipCleared(lower.step());
    }
  }

  private boolean arrive() {
    while (onUpper || onLower) {
      order = !onUpper ? 1 : !onLower ? -1 : compare(upper.key(), lower.key());
      if (order > 0 || !Overlay.isTombstone(upper.value())) {
        return true;
      }
      leave();
    }
    return false;
  }

  private int compare(byte[] first, byte[] second) {
    return forward ? Arrays.compareUnsigned(first, second) : Arrays.compareUnsigned(second, first);
  }

  private boolean skipCleared(boolean found) {
    while (found) {
      Range range = overlay.cleared().find(lower.key());
      if (range == null) {
        return true;
      }
      found =
          forward
              ? range.to != null && lower.seek(range.to, true, true)
              : lower.seek(range.from, false, false);
    }
    return false;
  }

  @Override
  public byte[] key() {
    return order > 0 ? lower.key() : upper.key();
  }

  @Override
  public byte[] value() {
    return order > 0 ? lower.value() : upper.value();
  }
}
