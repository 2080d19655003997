package io.masstree.persistence.tree;

import io.masstree.Cursor;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cursor over a {@link PageTree}. It reads all that a move needs before it changes. */
public final class PageCursor implements Cursor<byte[]> {
  private static final int FORWARD = 1;
  private static final int BACKWARD = -1;

  /** A node, and the way to it: it is child {@code index} of {@code parent}. */
  private record Path(PageNode node, @Nullable Path parent, int index) {}

  /** An entry, and the way to its leaf. */
  private record Place(Path path, EntryReader entry) {}

  private final PageTree tree;
  private @Nullable Place place;

  /** Without a place: the direction in which the cursor ran off, or 0 if it is unplaced. */
  private int ranOff;

  private final boolean keepsLeaves;

  PageCursor(PageTree tree, boolean keepsLeaves) {
    this.keepsLeaves = keepsLeaves;
    this.tree = tree;
  }

  @Override
  public boolean first() {
    return enter(root(), FORWARD);
  }

  @Override
  public boolean last() {
    return enter(root(), BACKWARD);
  }

  @Override
  public boolean next() {
    if (place == null) {
      return ranOff != FORWARD && first();
    }
    return place.entry.next() || enter(neighbour(place.path, FORWARD), FORWARD);
  }

  @Override
  public boolean previous() {
    if (place == null) {
      return ranOff != BACKWARD && last();
    }
    return settle(place.path, place.entry, place.entry.index() - 1, BACKWARD);
  }

  @Override
  public boolean seek(byte[] key) {
    return search(key, FORWARD, true);
  }

  @Override
  public boolean seekFloor(byte[] key) {
    return search(key, BACKWARD, true);
  }

  @Override
  public boolean seekHigher(byte[] key) {
    return search(key, FORWARD, false);
  }

  @Override
  public boolean seekLower(byte[] key) {
    return search(key, BACKWARD, false);
  }

  @Override
  public int keyLength() {
    return entry().keyLength();
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    EntryReader entry = entry();
    System.arraycopy(entry.keyBuffer(), 0, buffer, offset, entry.keyLength());
    return entry.keyLength();
  }

  @Override
  public byte[] value() {
    EntryReader entry = entry();
    return tree.nodes().value(entry);
  }

  @Override
  public byte[] put(byte[] key, byte[] value) {
    throw new UnsupportedOperationException("a checkpoint is read-only");
  }

  @Override
  public byte[] remove() {
    throw new UnsupportedOperationException("a checkpoint is read-only");
  }

  /** Returns the entry that the cursor is on, until it moves. */
  public EntryReader entry() {
    if (place == null) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
    return place.entry;
  }

  private @Nullable Path root() {
    Subtree root = tree.root();
    return root == null
        ? null
        : new Path(tree.nodes().lookUp(root).verified(tree.nodes().blocks()), null, 0);
  }

  /** Goes to the nearest entry from a key on, or from one end if that is null. */
  public boolean seek(byte @Nullable [] from, boolean forward, boolean inclusive) {
    int direction = forward ? FORWARD : BACKWARD;
    return from == null ? enter(root(), direction) : search(from, direction, inclusive);
  }

  private boolean search(byte[] key, int direction, boolean inclusive) {
    Objects.requireNonNull(key, "key");
    Path path = root();
    while (path != null) {
      EntryReader entry = new EntryReader(path.node);
      boolean found = entry.seekFloor(key);
      if (path.node.isLeaf()) {
        boolean stays = found ? inclusive : direction == BACKWARD;
        return settle(path, entry, entry.index() + (stays ? 0 : direction), direction);
      }
      entry.moveTo(Math.max(0, entry.index()));
      path = descend(path, entry, tree.nodes().lookUp(entry.child()));
    }
    return enter(null, direction);
  }

  /** Moves to an entry of a leaf, or on to the next leaf if the index lies outside it. */
  private boolean settle(Path leaf, EntryReader entry, int index, int direction) {
    if (index < 0 || index >= leaf.node.count) {
      return enter(neighbour(leaf, direction), direction);
    }
    entry.moveTo(index);
    if (place == null || place.entry != entry) {
      place = new Place(leaf, entry);
    }
    return true;
  }

  /** Moves to the entry of a subtree that a walk in this direction meets first, or else off. */
  private boolean enter(@Nullable Path subtree, int direction) {
    if (subtree == null) {
      place = null;
      ranOff = direction;
      return false;
    }
    Path path = subtree;
    while (!path.node.isLeaf()) {
      path = child(path, edge(path.node, direction));
    }
    return settle(path, new EntryReader(path.node), edge(path.node, direction), direction);
  }

  private static int edge(PageNode node, int direction) {
    return direction == FORWARD ? 0 : node.count - 1;
  }

  private @Nullable Path neighbour(Path from, int direction) {
    for (Path path = from; path.parent != null; path = path.parent) {
      int index = path.index + direction;
      if (index >= 0 && index < path.parent.node.count) {
        return child(path.parent, index);
      }
    }
    return null;
  }

  private Path child(Path parent, int index) {
    EntryReader entry = new EntryReader(parent.node);
    entry.moveTo(index);
    NodeSource nodes = tree.nodes();
    return descend(
        parent, entry, keepsLeaves ? nodes.pass(entry.child()) : nodes.visit(entry.child()));
  }

  /** A child outside its parent's bounds would take a walk back, and so perhaps round for ever. */
  private Path descend(Path parent, EntryReader entry, PageNode child) {
    int index = entry.index();
    byte[] low = entry.key();
    byte[] high = entry.next() ? entry.key() : parent.node.high();
    return new Path(child.within(tree.nodes().blocks(), low, high), parent, index);
  }
}
