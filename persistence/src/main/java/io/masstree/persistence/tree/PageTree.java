package io.masstree.persistence.tree;

import io.masstree.Cursor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The entries of one map at one checkpoint. It never changes, and is thread-safe. */
public final class PageTree {
  private static final PageTree EMPTY = new PageTree(null, null);

  private final @Nullable NodeSource nodes;
  private final @Nullable Subtree root;

  public PageTree(@Nullable NodeSource nodes, @Nullable Subtree root) {
    this.nodes = nodes;
    this.root = root;
  }

  /** Returns a tree without entries. */
  public static PageTree empty() {
    return EMPTY;
  }

  /** Returns the number of entries. */
  public long size() {
    return root == null ? 0 : root.entries();
  }

  /** Returns the number of nodes on the way to an entry. */
  public int height() {
    return root == null ? 0 : root.level() + 1;
  }

  /** Returns a copy of the value of {@code key}, or null. */
  public byte @Nullable [] get(byte[] key) {
    EntryReader entry = find(key);
    return entry == null ? null : nodes().value(entry);
  }

  /** Returns whether there is an entry for {@code key}, without reading its value. */
  public boolean containsKey(byte[] key) {
    return find(key) != null;
  }

  /** Counts the keys from {@code from} up to {@code to} or the end, reading at most two leaves. */
  public long count(byte[] from, byte @Nullable [] to) {
    return Math.max(0, (to == null ? size() : countBelow(to)) - countBelow(from));
  }

  /** Returns a read-only cursor. A move that fails leaves it where it was. */
  public Cursor<byte[]> cursor() {
    return new PageCursor(this);
  }

  /** Returns the changes from this tree to {@code newer}, which must be of the same store. */
  public TreeDiff diff(PageTree newer) {
    return new TreeDiff(this, newer);
  }

  public @Nullable Subtree root() {
    return root;
  }

  public NodeSource nodes() {
    return Objects.requireNonNull(nodes, "an empty tree has no nodes");
  }

  private @Nullable EntryReader find(byte[] key) {
    for (Subtree subtree = root; subtree != null; ) {
      PageNode node = nodes().lookUp(subtree);
      if (subtree.level() == 0) {
        return findInLeaf(node, key);
      }
      EntryReader entry = new EntryReader(node);
      entry.seekFloor(key);
      subtree = entry.index() < 0 ? null : entry.child();
    }
    return null;
  }

  /** Verifies the whole leaf only if the search or the entry found gives a reason to. */
  private @Nullable EntryReader findInLeaf(PageNode leaf, byte[] key) {
    EntryReader entry = new EntryReader(leaf);
    try {
      if (!entry.seekFloor(key)) {
        return null;
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      nodes().verified(leaf);
      throw e;
    }
    if (entry.hasLargeValue() || entry.valueLength() > leaf.bytes.length - entry.valueAt()) {
      nodes().verified(leaf);
    }
    return entry;
  }

  private long countBelow(byte[] key) {
    long count = 0;
    for (Subtree subtree = root; subtree != null; ) {
      PageNode node = nodes().verified(nodes().lookUp(subtree));
      EntryReader floor = new EntryReader(node);
      boolean found = floor.seekFloor(key);
      if (node.isLeaf()) {
        return count + floor.index() + (found ? 0 : 1);
      }
      EntryReader before = new EntryReader(node);
      while (before.next() && before.index() < floor.index()) {
        count += before.child().entries();
      }
      subtree = floor.index() < 0 ? null : floor.child();
    }
    return count;
  }
}
