package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.KeyOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys from {@code from}, inclusive, to {@code to}, exclusive, or to the end. */
public final class Range {
  public static final Range ALL = new Range(KeyOrder.LEAST, null);

  public final byte[] from;
  public final byte @Nullable [] to;

  public Range(byte[] from, byte @Nullable [] to) {
    this.from = from;
    this.to = to;
  }

  /** Returns the keys that a scan passed from {@code first} on, before it landed or ran off. */
  public static Range passed(byte[] first, byte @Nullable [] landing, boolean forward) {
    return forward
        ? new Range(first, landing)
        : new Range(
            landing == null ? KeyOrder.LEAST : KeyOrder.successor(landing),
            KeyOrder.successor(first));
  }

  public boolean isEmpty() {
    return !KeyOrder.below(from, to);
  }

  /** Returns the parts of this range that lie outside others, which ascend by their starts. */
  List<Range> without(List<Range> others) {
    List<Range> gaps = new ArrayList<>();
    byte[] start = from;
    for (Range other : others) {
      if (KeyOrder.below(start, other.from) && KeyOrder.below(other.from, to)) {
        gaps.add(new Range(start, other.from));
      }
      if (other.to == null) {
        return gaps;
      }
      start = KeyOrder.below(start, other.to) ? other.to : start;
    }
    if (KeyOrder.below(start, to)) {
      gaps.add(new Range(start, to));
    }
    return gaps;
  }
}
