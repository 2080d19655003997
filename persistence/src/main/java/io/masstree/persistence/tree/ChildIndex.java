package io.masstree.persistence.tree;

import io.masstree.persistence.block.ByteReader;
import java.util.Arrays;

/**
 * What lets a lookup pass an interior node without parsing its entries: eight bytes of each key as
 * a number, beside the place of the child. It is made when the node is read, and never stored.
 */
final class ChildIndex {
  /** The answer when the eight bytes do not decide. */
  static final int UNDECIDED = -1;

  // A place has the offset of the child's reference, and the lengths of that and of its filter.
  private static final int FILTER_BITS = 24;
  private static final int REFERENCE_BITS = 8;

  /** What all keys but the first start with. The first is the low fence, and often shorter. */
  private final byte[] prefix;

  /** For each child, the head of its key and then its place, so that a search loads both. */
  private final long[] slots;

  ChildIndex(PageNode node) {
    EntryReader entry = new EntryReader(node);
    entry.moveTo(node.count - 1);
    byte[] last = entry.key();
    entry.moveTo(Math.min(1, node.count - 1));
    int shared =
        KeyOrder.commonPrefix(entry.keyBuffer(), 0, entry.keyLength(), last, 0, last.length);
    prefix = Arrays.copyOf(last, shared);
    slots = new long[2 * node.count];
    for (entry = new EntryReader(node); entry.next(); ) {
      int reference = entry.filterAt() - entry.valueAt();
      int filter = entry.valueLength() - reference;
      ByteReader.require(reference >>> REFERENCE_BITS == 0 && filter >>> FILTER_BITS == 0);
      slots[2 * entry.index()] = KeyOrder.head(entry.keyBuffer(), shared, entry.keyLength());
      slots[2 * entry.index() + 1] =
          (long) entry.valueAt() << Integer.SIZE | (long) reference << FILTER_BITS | filter;
    }
  }

  int heapBytes() {
    return prefix.length + slots.length * Long.BYTES;
  }

  /** Returns the only child that can hold {@code key}, or {@link #UNDECIDED}. */
  int childFor(byte[] key) {
    int count = slots.length / 2;
    int order =
        Arrays.compareUnsigned(
            key, 0, Math.min(key.length, prefix.length), prefix, 0, prefix.length);
    if (order != 0) {
      return order < 0 ? 0 : count - 1;
    }
    long head = KeyOrder.head(key, prefix.length, key.length);
    int floor = 0;
    for (int size = count; size > 1; size -= size / 2) {
      int middle = floor + size / 2;
      floor = slots[2 * middle] <= head ? middle : floor;
    }
    return floor > 0 && slots[2 * floor] == head ? UNDECIDED : floor;
  }

  int referenceAt(int child) {
    return (int) (slots[2 * child + 1] >>> Integer.SIZE);
  }

  /** Returns false if a child's filter, in the node's {@code bytes}, rules a key out. */
  boolean admits(int child, byte[] bytes, long hash) {
    int lengths = (int) slots[2 * child + 1];
    int filterAt = referenceAt(child) + (lengths >>> FILTER_BITS);
    return Filter.mayContain(bytes, filterAt, lengths & ((1 << FILTER_BITS) - 1), hash);
  }
}
