package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.Snapshot;
import io.masstree.persistence.stratum.MapReader;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.RangeSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The recent changes of a map at one instant, and how many entries they add. The next count starts
 * from here, so blind writes cost nothing until somebody asks for the size, and then only once.
 *
 * @param lastRemoval the parts of the removed ranges, in the reverse order of their removal
 */
record Tally(
    Snapshot<byte[]> puts,
    Snapshot<byte[]> tombstones,
    RangeSet removed,
    @Nullable Removal lastRemoval,
    long version,
    long growth) {
  /** Keys that no earlier removal had covered. */
  static final class Removal {
    final Range range;
    final @Nullable Removal earlier;

    Removal(Range range, @Nullable Removal earlier) {
      this.range = range;
      this.earlier = earlier;
    }
  }

  private static Tally empty() {
    Snapshot<byte[]> none = Masstree.<byte[]>create().snapshot();
    return new Tally(none, none, RangeSet.EMPTY, null, 0, 0);
  }

  Tally withGrowth(long counted) {
    return new Tally(puts, tombstones, removed, lastRemoval, version, counted);
  }

  /**
   * Counts the growth: the puts, less the entries beneath that are in a removed range or else under
   * a put or a tombstone.
   *
   * @param earlier a tally of the same changes at an earlier instant, or null to start from none
   */
  @SuppressWarnings("ReferenceEquality")
  long growthSince(@Nullable Tally earlier, MapReader beneath) {
    Tally last = earlier != null ? earlier : empty();
    long counted = last.growth + puts.size() - last.puts.size();
    for (Removal each = lastRemoval;
        each != null && each != last.lastRemoval;
        each = each.earlier) {
      counted -= beneath.count(each.range) + newlyCoveredByEqualPuts(each.range, last, beneath);
    }
    for (Change<byte[]> change : last.puts.diff(puts)) {
      counted -= newlyCovered(change.key(), last, beneath);
    }
    for (Change<byte[]> change : last.tombstones.diff(tombstones)) {
      byte[] key = change.key();
      boolean isPut = last.puts.containsKey(key) || puts.containsKey(key);
      counted -= isPut ? 0 : newlyCovered(key, last, beneath);
    }
    return counted;
  }

  /** A diff misses the keys that a removal took and that were then put with their old values. */
  private long newlyCoveredByEqualPuts(Range range, Tally last, MapReader beneath) {
    long change = 0;
    for (Cursor<byte[]> put = puts.range(range.from, range.to).cursor(); put.next(); ) {
      byte[] key = put.key();
      if (Arrays.equals(put.value(), last.puts.get(key))) {
        change += newlyCovered(key, last, beneath);
      }
    }
    return change;
  }

  private int newlyCovered(byte[] key, Tally last, MapReader beneath) {
    int change = (covers(key) ? 1 : 0) - (last.covers(key) ? 1 : 0);
    return change != 0 && beneath.containsKey(key) ? change : 0;
  }

  private boolean covers(byte[] key) {
    return (puts.containsKey(key) || tombstones.containsKey(key)) && removed.find(key) == null;
  }
}
