package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.Subtree;
import org.jspecify.annotations.Nullable;

/** Finds out whether changes are dense enough to be merged straight into a tree. */
final class Spread implements ChangeSink {
  /** Ends the pass over the changes early. */
  private static final class TooWide extends RuntimeException {
    private static final long serialVersionUID = 1L;

    TooWide() {
      super(null, null, false, false);
    }
  }

  private final PageTree tree;

  /** A removal frees an entry, and spares writing it. */
  private final long removalWeight;

  /** How many more bytes of leaves the changes so far could pay for. */
  private long budget;

  private byte @Nullable [] leafEnd = KeyOrder.LEAST;

  private Spread(PageTree tree, Subtree root, long slack) {
    this.tree = tree;
    this.removalWeight = 2 * root.weight() / root.entries();
    this.budget = slack;
  }

  /** Returns whether the leaves that the changes touch outweigh them by {@code slack} at most. */
  static boolean isNarrow(Changes changes, PageTree tree, long slack) {
    Subtree root = tree.root();
    try {
      if (root != null && root.weight() > slack) {
        changes.feed(new Spread(tree, root, slack));
      }
      return true;
    } catch (TooWide e) {
      return false;
    }
  }

  @Override
  public void set(byte[] key, byte[] value) {
    touch(key, key.length + (long) value.length);
  }

  @Override
  public void delete(byte[] key) {
    touch(key, removalWeight);
  }

  /** Only the leaves at the ends are written, and later keys are no further apart for it. */
  @Override
  public void removeRange(byte[] from, byte @Nullable [] to) {
    touch(from, 0);
  }

  @Override
  public void copy(EntryReader entry) {
    touch(entry.key(), entry.keyLength() + (long) entry.valueLength());
  }

  private void touch(byte[] key, long weight) {
    budget += weight;
    if (!KeyOrder.below(key, leafEnd)) {
      leafEnd = tree.leafEnd(key);
      budget -= PageTree.LEAF_SIZE;
      if (budget < 0) {
        throw new TooWide();
      }
    }
  }
}
