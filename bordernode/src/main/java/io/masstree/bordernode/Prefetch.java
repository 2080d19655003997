package io.masstree.bordernode;

/**
 * Loads parts of a border node into the processor's caches, so that their misses overlap. Java has
 * no instruction for that, so each method reads and returns a sum that means nothing. The caller
 * stores it, or the compiler would drop the reads. All are safe while a writer works.
 */
public final class Prefetch {
  /** The references in one cache line. */
  private static final int SLOTS_PER_LINE = 16;

  private Prefetch() {}

  /** Loads the entry at {@code index}, and the layer's prefix. */
  public static long entry(BorderNode node, int index) {
    long prefixEnd = node.offset == 0 ? 0 : node.prefix[node.offset - 1];
    return node.tail(index) + value(node, index) + prefixEnd;
  }

  /** Loads the suffix at {@code index}, if that is the one of {@code key}. */
  public static long suffix(BorderNode node, int index, byte[] key) {
    int start = Tails.position(node.tail(index));
    int space = node.spaceFor(key);
    return space == 0 ? 0 : suffixByte(node, start) + suffixByte(node, start + space - 1);
  }

  /** Loads the suffixes that an insert into a group compares, and the place of its own. */
  public static long forInsert(BorderNode node, int group, byte[] key) {
    if (node.spaceFor(key) == 0) {
      return 0;
    }
    long slice = Slices.at(key, node.offset);
    long sum = suffixByte(node, node.freePosition());
    for (int i = group; i < node.count() && node.slice(i) == slice; i++) {
      sum += suffixByte(node, Tails.position(node.tail(i)));
    }
    return sum;
  }

  /** Loads what a sorted run reads and writes after the entry at {@code index}. */
  public static long forRun(BorderNode node, int index) {
    return entry(node, index) + node.slice(index) + suffixByte(node, node.freePosition());
  }

  /** Loads what a scan of values reads: those, and the keys at both ends. */
  public static long forScan(BorderNode node) {
    int last = Math.max(0, node.count() - 1);
    long sum = node.prefetch() + node.slice(last) + node.tail(last);
    for (int i = last; i > 0; i -= SLOTS_PER_LINE) {
      sum += value(node, i);
    }
    return sum;
  }

  /** Loads the reference, and not the value that it leads to. */
  private static long value(BorderNode node, int index) {
    return node.value(index) == node ? 1 : 0;
  }

  private static long suffixByte(BorderNode node, int position) {
    byte[] seen = node.suffixes;
    return position < seen.length ? seen[position] : 0;
  }
}
