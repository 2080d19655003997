package io.masstree.persistence.tree;

import org.jspecify.annotations.Nullable;

/**
 * A B+-tree of pages: the base of a map, or a part of a stratum. It never changes, and is
 * thread-safe.
 */
public final class PageTree {
  /** How many bytes of entries a full leaf has, before compression. */
  public static final int LEAF_SIZE = 8192;

  private static final PageTree EMPTY = new PageTree(NodeSource.NONE, null);

  private final NodeSource nodes;
  private final @Nullable Subtree root;

  public PageTree(NodeSource nodes, @Nullable Subtree root) {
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
    EntryReader entry = find(key, Filter.hash(key, 0, key.length));
    return entry == null ? null : nodes().value(entry);
  }

  /** Counts the keys from {@code from} up to {@code to} or the end, reading at most two leaves. */
  public long count(byte[] from, byte @Nullable [] to) {
    return Math.max(0, (to == null ? size() : countBelow(to)) - countBelow(from));
  }

  /** Returns a read-only cursor. A move that fails leaves it where it was. */
  public PageCursor cursor() {
    return new PageCursor(this, true);
  }

  /** Like {@link #cursor}, for a pass whose leaves nobody will want again. */
  public PageCursor passingCursor() {
    return new PageCursor(this, false);
  }

  /** Returns the least key of the leaf after the one that {@code key} belongs to, or null. */
  public byte @Nullable [] leafEnd(byte[] key) {
    byte[] end = null;
    for (Subtree subtree = root; subtree != null && subtree.level() > 0; ) {
      EntryReader entry = new EntryReader(nodes().lookUp(subtree));
      entry.seekFloor(key);
      entry.moveTo(Math.max(0, entry.index()));
      subtree = entry.child();
      end = entry.next() ? entry.key() : end;
    }
    return end;
  }

  /** Returns the changes from this tree to {@code newer}, which must be of the same store. */
  public TreeDiff diff(PageTree newer) {
    return new TreeDiff(this, newer);
  }

  public @Nullable Subtree root() {
    return root;
  }

  public NodeSource nodes() {
    return nodes;
  }

  /** Returns the entry of a key with this {@linkplain Filter#hash hash}, or null. */
  public @Nullable EntryReader find(byte[] key, long hash) {
    for (Subtree subtree = root; subtree != null; ) {
      PageNode node = nodes().lookUp(subtree);
      if (node.isLeaf()) {
        return node.find(nodes().blocks(), key);
      }
      subtree = node.childFor(key, hash);
    }
    return null;
  }

  private long countBelow(byte[] key) {
    long count = 0;
    for (Subtree subtree = root; subtree != null; ) {
      PageNode node = nodes().lookUp(subtree).verified(nodes().blocks());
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
