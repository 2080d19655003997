package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the last of a list of writes to a key. It is thread-safe, and makes its table at the first
 * search, so a batch that nobody looks into costs nothing.
 */
final class WriteIndex {
  private static final int MAX_UNHASHED = 8;
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private final List<Write> writes;

  /** Open addressing: the place of a write plus one, or 0 for none. */
  private volatile int @Nullable [] table;

  /** Indexes puts and removals of single keys, which no longer change. */
  WriteIndex(List<Write> writes) {
    this.writes = writes;
  }

  /** Returns the place of the last write to a key, or -1. */
  int find(MapSlot slot, byte[] key) {
    if (writes.size() <= MAX_UNHASHED) {
      int index = writes.size() - 1;
      while (index >= 0 && !matches(index, slot, key)) {
        index--;
      }
      return index;
    }
    int[] cells = table;
    if (cells == null) {
      cells = build();
      table = cells;
    }
    return cells[cellOf(cells, slot, key)] - 1;
  }

  private int[] build() {
    int[] cells = new int[4 * Integer.highestOneBit(writes.size())];
    for (int i = 0; i < writes.size(); i++) {
      cells[cellOf(cells, writes.get(i).slot, writes.get(i).key)] = i + 1;
    }
    return cells;
  }

  private int cellOf(int[] cells, MapSlot slot, byte[] key) {
    int cell = hash(slot, key) & (cells.length - 1);
    while (cells[cell] != 0 && !matches(cells[cell] - 1, slot, key)) {
      cell = (cell + 1) & (cells.length - 1);
    }
    return cell;
  }

  private boolean matches(int index, MapSlot slot, byte[] key) {
    Write write = writes.get(index);
    return write.slot == slot && Arrays.equals(write.key, key);
  }

  private static int hash(MapSlot slot, byte[] key) {
    long hash = (long) slot.name().hashCode() + key.length;
    for (int at = 0; at < key.length; at += Long.BYTES) {
      hash = (hash ^ KeyOrder.head(key, at, key.length)) * MULTIPLIER;
      hash ^= hash >>> Integer.SIZE;
    }
    return (int) ((hash * MULTIPLIER) >>> Integer.SIZE);
  }
}
