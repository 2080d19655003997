package io.masstree.persistence.tree;

import io.masstree.OrderedMap;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.LeafQueue;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Merges a sorted stream of changes into a tree, giving a new tree that shares all the subtrees
 * which no change touches. It holds a few nodes per level, and copies the arrays that it is given.
 *
 * <p>Keys must ascend strictly; one that does not is refused with {@link IllegalArgumentException}
 * and changes nothing. After any other failure the update can only be closed.
 */
public final class TreeMerge implements ChangeSink {
  private final TreeWalk old;
  private final TreeWriter writer;
  private final TreeBuilder builder;

  /** The last key or range start. The next key must lie above it, or may equal a range start. */
  private final ByteWriter last = new ByteWriter();

  private boolean lastIsTaken;

  /** False during a change, and so for ever after one that failed. */
  private boolean usable = true;

  /** Starts a merge into the tree at {@code root}, which must have this role if there is one. */
  public TreeMerge(TreeWriter writer, @Nullable Subtree root, Role role, Origin origin) {
    this.old = new TreeWalk(writer.read(root));
    this.writer = writer;
    this.builder = new TreeBuilder(writer, role, origin);
  }

  /** Returns a queue in which another thread can compress the leaves, or null if none are. */
  public @Nullable LeafQueue queueLeaves() {
    return writer.blocks().compresses() ? builder.queueLeaves() : null;
  }

  @Override
  public void set(byte[] key, byte[] value) {
    put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    remove(key);
  }

  @Override
  public void copy(EntryReader entry) {
    dropIfPresent(advanceTo(entry.keyBuffer(), 0, entry.keyLength()));
    if (!entry.isTombstone()) {
      builder.add(entry);
    }
    usable = true;
  }

  /** Sets the value of a key, and returns whether that replaced an entry. */
  public boolean put(byte[] key, byte[] value) {
    return put(key, 0, key.length, value, 0, value.length);
  }

  /** As {@link #put(byte[], byte[])}, for parts of arrays. */
  public boolean put(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    checkEntry(keyLength, value, valueAt, valueLength);
    boolean replaced = dropIfPresent(advanceTo(key, keyAt, keyLength));
    builder.add(key, keyAt, keyLength, value, valueAt, valueLength);
    usable = true;
    return replaced;
  }

  /**
   * Adds an entry to a merge into the empty tree, whose caller has checked the lengths and makes no
   * other kind of change. That spares a comparison and a copy, but a key out of order fails the
   * merge.
   */
  public void append(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    checkUsable();
    usable = false;
    builder.add(key, keyAt, keyLength, value, valueAt, valueLength);
    usable = true;
  }

  /** Adds an entry unless the tree has its key, and returns whether it did. */
  public boolean putIfAbsent(
      byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueLength) {
    checkEntry(keyLength, value, valueAt, valueLength);
    boolean absent = advanceTo(key, keyAt, keyLength) == null;
    if (absent) {
      builder.add(key, keyAt, keyLength, value, valueAt, valueLength);
    }
    usable = true;
    return absent;
  }

  /** Removes a key, and returns whether the tree had it. */
  public boolean remove(byte[] key) {
    boolean removed = dropIfPresent(advanceTo(key, 0, key.length));
    usable = true;
    return removed;
  }

  /** Reads none of the leaves that lie wholly within the range. */
  @Override
  public void removeRange(byte[] from, byte @Nullable [] to) {
    begin(from, 0, from.length, false);
    if (KeyOrder.below(from, to)) {
      keepBelow(from, 0, from.length, false);
      dropBelow(to);
    }
    usable = true;
  }

  /** Ends the merge, and returns the new tree. It can be read until the update is closed. */
  public PageTree finish() {
    checkUsable();
    usable = false;
    while (true) {
      EntryReader entry = old.entry();
      Branch branch = old.branch();
      if (entry != null) {
        keep(entry);
      } else if (branch != null) {
        keep(branch);
      } else {
        return writer.read(builder.finish());
      }
    }
  }

  private @Nullable EntryReader advanceTo(byte[] key, int from, int length) {
    begin(key, from, length, true);
    return keepBelow(key, from, length, true);
  }

  private void begin(byte[] key, int from, int length, boolean takesKey) {
    checkUsable();
    int order = Arrays.compareUnsigned(key, from, from + length, last.array(), 0, last.size());
    if (order < 0 || (order == 0 && takesKey && lastIsTaken)) {
      throw new IllegalArgumentException("the keys of a merge must ascend");
    }
    last.clear().bytes(key, from, length);
    lastIsTaken = takesKey || (order == 0 && lastIsTaken);
    usable = false;
  }

  /**
   * Passes all that lies below a key to the new tree.
   *
   * @param find whether to open a branch that starts at the key
   * @return the old entry with that key, if it is now at the head
   */
  private @Nullable EntryReader keepBelow(byte[] key, int from, int length, boolean find) {
    while (true) {
      EntryReader entry = old.entry();
      Branch branch = old.branch();
      if (entry != null) {
        int order = entry.compareKey(key, from, length);
        if (order >= 0) {
          return order == 0 ? entry : null;
        }
        keep(entry);
      } else if (branch == null || compare(branch.low, key, from, length) >= (find ? 1 : 0)) {
        return null;
      } else if (branch.high != null && compare(branch.high, key, from, length) <= 0) {
        keep(branch);
      } else {
        old.open();
      }
    }
  }

  private void dropBelow(byte @Nullable [] to) {
    while (true) {
      EntryReader entry = old.entry();
      Branch branch = old.branch();
      if (entry != null && (to == null || entry.compareKey(to, 0, to.length) < 0)) {
        dropIfPresent(entry);
      } else if (branch == null || !KeyOrder.below(branch.low, to)) {
        return;
      } else if (KeyOrder.atMost(branch.high, to)) {
        old.skip();
      } else {
        old.open();
      }
    }
  }

  private void keep(EntryReader entry) {
    builder.add(entry);
    old.skip();
  }

  /** Shares a branch, unless a sparse node before it needs its entries. */
  private void keep(Branch branch) {
    if (builder.wouldLeaveSparseNode(branch.subtree.level())) {
      old.open();
    } else {
      builder.share(branch);
      old.skip();
    }
  }

  private boolean dropIfPresent(@Nullable EntryReader entry) {
    if (entry != null) {
      old.skip();
    }
    return entry != null;
  }

  private void checkUsable() {
    if (!usable) {
      throw new IllegalStateException("the merge has ended or failed");
    }
  }

  private static int compare(byte[] fence, byte[] key, int from, int length) {
    return Arrays.compareUnsigned(fence, 0, fence.length, key, from, from + length);
  }

  private static void checkEntry(int keyLength, byte[] value, int valueAt, int valueLength) {
    Objects.checkFromIndexSize(valueAt, valueLength, value.length);
    checkLength("key", keyLength, OrderedMap.MAX_KEY_LENGTH);
    checkLength("value", valueLength, LargeValue.MAX_LENGTH);
  }

  private static void checkLength(String what, int length, int limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "a " + what + " of " + length + " bytes is over the limit of " + limit);
    }
  }
}
