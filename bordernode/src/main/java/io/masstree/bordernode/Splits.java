package io.masstree.bordernode;

/** Divides a full border node, so that keys that come in order leave full nodes behind them. */
public final class Splits {
  /** Keys that keep coming within this fraction of a node's end are nearly sorted: an eighth. */
  private static final int EDGE = 8;

  /** A half with at most this fraction of the entries, and the last key, is where keys go on. */
  private static final int SMALL_HALF = 4;

  /** Most layers end soon after their first split, so that reserves this fraction of a node. */
  private static final int FIRST_RESERVE = 3;

  /** Any other half has this fraction more room for suffixes, or its next key would copy them. */
  private static final int SPARE_BYTES = 8;

  private Splits() {}

  /**
   * Returns the least slice of the right half, for a split that makes room for {@code incoming}. A
   * key at either edge, or beside the last one put, is taken for part of a sorted run. The cut is
   * then made at the run, so that it goes on at the edge of a node and fills that.
   */
  public static long separatorFor(BorderNode node, long incoming) {
    long[] slices = node.slices;
    int count = node.count();
    long first = slices[0];
    long last = slices[count - 1];
    if (incoming >= last) {
      return incoming == last ? last : last + 1;
    }
    if (incoming <= first) {
      return incoming == first ? first + 1 : first;
    }
    int index = node.indexOf(incoming);
    if (index == node.lastInsert + 1 && slices[index] > incoming) {
      return slices[index];
    }
    if (index == node.lastInsert) {
      return slices[index - 1] + 1;
    }
    int edge = count - count / EDGE;
    boolean isNearlySorted = index >= edge && node.lastInsert >= edge;
    return Math.max(slices[isNearlySorted ? edge : count / 2], first + 1);
  }

  /** Returns one half of a split, after which {@code node} must not be changed again. */
  public static BorderNode half(BorderNode node, long low, long high, Shape shape) {
    int from = low == node.lowFence ? 0 : rankOf(node, low);
    int to = high == node.highFence ? node.count() : rankOf(node, high + 1);
    int entries = to - from;
    if (entries == node.count()) {
      return new BorderNode(node, low, high);
    }
    int slots = Entries.roomFor(entries, shape.width());
    int bytes = node.spaceOf(from, to);
    bytes += bytes / SPARE_BYTES;
    if (isAboutToFill(node, from, to)) {
      int fraction = node.spansLayer() ? FIRST_RESERVE : 1;
      slots = Math.max(slots, shape.width() / fraction);
      bytes = Math.max(bytes, Entries.roomForBytes(node.spaceOf(0, node.count()) / fraction));
    }
    BorderNode half = new BorderNode(node.generation, node.prefix, low, high, slots, bytes);
    half.addAll(node, from, to);
    half.wasMadeForOneKey = entries == 0;
    return half;
  }

  /** A sorted run cuts after the last entry, which needs no search. */
  private static int rankOf(BorderNode node, long slice) {
    return slice > node.slices[node.count() - 1] ? node.count() : node.indexOf(slice);
  }

  private static boolean isAboutToFill(BorderNode node, int from, int to) {
    boolean hasLastKey = node.lastInsert >= from - 1 && node.lastInsert <= to;
    return from == to || (hasLastKey && to - from <= node.count() / SMALL_HALF);
  }
}
