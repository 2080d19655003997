package io.masstree.persistence.map;

import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.Scan;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Merges the puts of an overlay with the entries that show through from beneath. */
final class OverlayScan implements Scan {
  /** The fewest steps over hidden entries that are worth remembering. */
  private static final int LONG_RUN = 16;

  private final RecentChanges overlay;
  private final Scan upper;
  private final Scan lower;
  private boolean forward;
  private boolean onUpper;
  private boolean onLower;
  private long seenVersion;

  /** Negative if only the upper scan is on the current key, positive if only the lower, else 0. */
  private int order;

  OverlayScan(RecentChanges overlay, Scan lower) {
    this.overlay = overlay;
    this.upper = new CursorScan(overlay.puts.cursor());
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
    int steps = 0;
    for (; found; steps++) {
      byte[] key = lower.key();
      Range range = overlay.hiddenAround(key);
      if (range == null && !overlay.hasTombstone(key)) {
        break;
      }
      first = first == null ? key : first;
      found = range != null ? jumpOver(range) : lower.step();
    }
    if (steps >= LONG_RUN && first != null) {
      overlay.noteVacant(Range.passed(first, found ? lower.key() : null, forward));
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
  public Supplier<byte[]> value() {
    return order > 0 ? lower.value() : upper.value();
  }
}
