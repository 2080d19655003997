package io.masstree.persistence.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The changes between two trees, in key order. The subtrees that they share are never read. */
public final class TreeDiff {
  private final TreeWalk older;
  private final TreeWalk newer;
  private byte @Nullable [] key;
  private byte @Nullable [] before;
  private byte @Nullable [] after;

  public TreeDiff(PageTree older, PageTree newer) {
    this.older = new TreeWalk(older);
    this.newer = new TreeWalk(newer);
  }

  /** Moves to the next change, and returns whether there is one. */
  public boolean next() {
    key = null;
    while (true) {
      if (passBranch()) {
        continue;
      }
      EntryReader old = older.entry();
      EntryReader young = newer.entry();
      if (old != null && young != null) {
        int order = old.compareKey(young.keyBuffer(), 0, young.keyLength());
        if (order == 0 && haveSameValue(old, young)) {
          older.skip();
          newer.skip();
          continue;
        }
        return take(order <= 0 ? old : null, order >= 0 ? young : null);
      }
      return take(old, young);
    }
  }

  /** Returns the key that changed. The caller may keep all the arrays. */
  public byte[] key() {
    if (key == null) {
      throw new IllegalStateException("the diff is not on a change");
    }
    return key;
  }

  /** Returns the value in the older tree, or null if the key was added. */
  public byte @Nullable [] before() {
    return before;
  }

  /** Returns the value in the newer tree, or null if the key was removed. */
  public byte @Nullable [] after() {
    return after;
  }

  /** Skips or opens a branch, unless an entry is known to come first. */
  private boolean passBranch() {
    Branch old = older.branch();
    Branch young = newer.branch();
    if (old == null || young == null) {
      return openUnlessAfter(older, newer.entry()) || openUnlessAfter(newer, older.entry());
    }
    if (old.subtree.block().sameAs(young.subtree.block())) {
      older.skip();
      newer.skip();
    } else {
      // The taller branch may contain the other, and of two equals the later may be shared.
      int taller = old.subtree.level() - young.subtree.level();
      boolean oldFirst = taller == 0 ? KeyOrder.atMost(old.low, young.low) : taller > 0;
      (oldFirst ? older : newer).open();
    }
    return true;
  }

  private static boolean openUnlessAfter(TreeWalk walk, @Nullable EntryReader rival) {
    Branch head = walk.branch();
    if (head == null || (rival != null && rival.compareKey(head.low, 0, head.low.length) < 0)) {
      return false;
    }
    walk.open();
    return true;
  }

  private boolean haveSameValue(EntryReader old, EntryReader young) {
    if (old.hasLargeValue() != young.hasLargeValue()) {
      return false;
    }
    int oldEnd = old.valueAt() + old.valueLength();
    int youngEnd = young.valueAt() + young.valueLength();
    if (Arrays.equals(
        old.bytes(), old.valueAt(), oldEnd, young.bytes(), young.valueAt(), youngEnd)) {
      return true;
    }
    return old.hasLargeValue()
        && old.largeValue().length() == young.largeValue().length()
        && Arrays.equals(older.value(old), newer.value(young));
  }

  private boolean take(@Nullable EntryReader old, @Nullable EntryReader young) {
    before = old == null ? null : older.value(old);
    after = young == null ? null : newer.value(young);
    if (old != null) {
      key = old.key();
      older.skip();
    }
    if (young != null) {
      key = young.key();
      newer.skip();
    }
    return key != null;
  }
}
