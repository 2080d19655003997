package io.masstree.persistence.map;

import io.masstree.persistence.map.RangeSet.Range;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Merges the puts of an overlay with the entries that show through from beneath. */
final class OverlayWalk implements Walk {
  /** The shortest run of tombstones that is worth remembering. */
  private static final int LONG_RUN = 16;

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
    this.upper = overlay.puts();
    this.lower = lower;
  }

  @Override
  public boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    this.forward = forward;
    seenVersion = overlay.version();
    onUpper = upper.seek(from, forward, inclusive);
    onLower = skipHidden(lower.seek(from, forward, inclusive));
    return arrive();
  }

  @Override
  public boolean step() {
    long version = overlay.version();
    boolean stale = version != seenVersion;
    seenVersion = version;
    if (stale) {
      onUpper = upper.seek(key(), forward, false);
    } else if (order <= 0) {
      onUpper = upper.step();
    }
    if (order >= 0) {
      onLower = skipHidden(lower.step());
    } else if (stale) {
      onLower = skipHidden(onLower);
    }
    return arrive();
  }

  private boolean arrive() {
    if (onUpper && onLower) {
      order = Integer.signum(Arrays.compareUnsigned(upper.key(), lower.key())) * (forward ? 1 : -1);
    } else {
      order = onUpper ? -1 : 1;
    }
    return onUpper || onLower;
  }

  private boolean skipHidden(boolean found) {
    byte[] first = null;
    byte[] last = null;
    int tombstones = 0;
    while (found) {
      byte[] key = lower.key();
      Range range = overlay.hiddenAround(key);
      if (range != null) {
        found = jumpOver(range);
      } else if (overlay.hasTombstone(key)) {
        tombstones++;
        found = lower.step();
      } else {
        break;
      }
      first = first == null ? key : first;
      last = key;
    }
    if (tombstones >= LONG_RUN && first != null && last != null) {
      overlay.bury(forward ? first : last, forward ? last : first);
    }
    return found;
  }

  private boolean jumpOver(Range range) {
    return forward
        ? range.to != null && lower.seek(range.to, true, true)
        : lower.seek(range.from, false, false);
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
