package io.masstree.persistence.load;

import io.masstree.Cursor;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageTree;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Reads a load's entries back from pages that will not be committed. Among the map's own entries
 * they are those whose keys are new, and those that were marked, at a bit for each old entry.
 */
final class Staged extends EntryStream {
  /** Each is the first of its key, so no error will ask where it came from. */
  private static final long NO_POSITION = 0;

  private final Payloads payloads;
  private final PageTree before;
  private final Cursor<byte[]> old;

  /** By the rank of the key in the tree before. */
  private final BitSet replaced = new BitSet();

  private Cursor<byte[]> merged = PageTree.empty().cursor();
  private byte[] firstKey = KeyOrder.LEAST;
  private boolean onOld;
  private long rank = -1;
  private long count;

  Staged(Payloads payloads, PageTree before) {
    this.payloads = payloads;
    this.before = before;
    this.old = before.cursor();
    payload = new byte[Payloads.LARGEST];
  }

  /** Returns whether the marks for a tree fit in so many bytes. */
  static boolean fits(PageTree before, long memory) {
    return before.size() <= Math.min(memory * Byte.SIZE, Integer.MAX_VALUE);
  }

  /** Records an entry that went into the pages, and whether it took the place of one there. */
  void add(EntryStream entry, boolean replacedOne) {
    if (count++ == 0) {
      firstKey = entry.copyOfKey();
    }
    if (replacedOne) {
      byte[] wanted = entry.copyOfKey();
      if (!(stepOld() && Arrays.equals(old.key(), wanted))) {
        seekOld(wanted);
      }
      replaced.set((int) rank);
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  /** Starts the reading of the entries that were recorded. */
  EntryStream in(PageTree after) {
    merged = after.cursor();
    merged.seek(firstKey);
    seekOld(firstKey);
    return this;
  }

  @Override
  boolean next() {
    if (count == 0) {
      return false;
    }
    while (!takeKey(merged.key())) {
      if (!merged.next()) {
        throw new IllegalStateException("the pages lack " + count + " of the load's entries");
      }
    }
    byte[] value = merged.value();
    payloads.encode(this, value, 0, value.length, NO_POSITION);
    merged.next();
    count--;
    return true;
  }

  /** Makes the next key of the merged tree the current one, if it is the load's. */
  private boolean takeKey(byte[] next) {
    if (onOld && Arrays.equals(old.key(), next)) {
      boolean loaded = replaced.get((int) rank);
      stepOld();
      if (!loaded) {
        return false;
      }
    }
    shared = KeyOrder.commonPrefix(key, 0, keyLength, next, 0, next.length);
    key = next;
    keyLength = next.length;
    return true;
  }

  private boolean stepOld() {
    rank++;
    onOld = old.next();
    return onOld;
  }

  private void seekOld(byte[] wanted) {
    rank = before.count(KeyOrder.LEAST, wanted);
    onOld = old.seek(wanted);
  }
}
