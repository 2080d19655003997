package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.bordernode.Shape;
import io.masstree.bordernode.Splits;
import io.masstree.bordernode.Versioned;
import java.util.List;
import java.util.function.Consumer;

/**
 * Changes the structure of a layer for one generation: copies, splits and merges.
 *
 * <p>Each edit locks the nodes that it replaces and their parent, at the versions that the path
 * saw. It never waits for a lock. It returns false if it lost a race, or if the path starts below a
 * node that it needs; the caller then takes a new path from the anchor. Except in {@link #own}, the
 * path's nodes must be owned.
 *
 * <p>An edit that throws has happened whole or not at all, and holds no lock.
 */
public final class LayerEditor {
  public final Generation generation;
  public final Shape shape;

  private final Consumer<Node> onRetired;

  /** Makes an editor that tells {@code onRetired} of each node that leaves the tree. */
  public LayerEditor(Generation generation, Shape shape, Consumer<Node> onRetired) {
    this.generation = generation;
    this.shape = shape;
    this.onRetired = onRetired;
  }

  /** Returns whether {@code node} may be changed in place. If so, its ancestors may too. */
  public boolean owns(Node node) {
    return node.generation == generation || node instanceof Anchor;
  }

  /** Replaces the frozen nodes of a path by copies, from the top down to {@code end}. */
  public boolean own(Frame end) {
    if (owns(end.node)) {
      return true;
    }
    Frame top = end;
    while (top.parent != null && !owns(top.parent.node)) {
      top = top.parent;
    }
    for (Frame frame = top; frame != null && copy(frame); frame = frame.below()) {
      if (frame == end) {
        return true;
      }
    }
    return false;
  }

  private boolean copy(Frame frame) {
    // A frozen node cannot change, so it is copied before the locks are taken.
    Node copy = copyOf(frame);
    if (!replace(frame, parent -> parent.node.setChild(parent.index, copy))) {
      return false;
    }
    frame.node = copy;
    frame.version = Versioned.FIRST_VERSION;
    return true;
  }

  private Node copyOf(Frame frame) {
    if (frame.node instanceof InteriorNode interior) {
      return interior.copy(generation, 0, interior.count());
    }
    // Of all versions, one finds the node not yet obsolete, and so may add to its suffixes.
    return Versioned.isObsolete(frame.version)
        ? frame.leaf().copy(generation, shape)
        : frame.leaf().copySharingSuffixes(generation, shape);
  }

  /**
   * Splits a node to make room for the slice {@code incoming}. If its parent is full, splits that
   * instead, and the caller comes again.
   */
  public boolean split(Frame frame, long incoming) {
    Frame above = frame.parent;
    if (above != null
        && above.node instanceof InteriorNode
        && above.node.count() >= shape.width()) {
      return split(above, incoming);
    }
    return replace(frame, parent -> attach(parent, halves(frame, incoming)));
  }

  private List<Node> halves(Frame frame, long incoming) {
    if (frame.node instanceof InteriorNode node) {
      int cut = cutOf(node, node.indexOf(incoming));
      return List.of(node.copy(generation, 0, cut), node.copy(generation, cut, node.count()));
    }
    BorderNode leaf = frame.leaf();
    long separator = Splits.separatorFor(leaf, incoming);
    return List.of(
        Splits.half(leaf, leaf.lowFence, separator - 1, shape),
        Splits.half(leaf, separator, leaf.highFence, shape));
  }

  /** Cuts in the middle, except at the ends of the layer, where sorted runs grow it. */
  private static int cutOf(InteriorNode node, int index) {
    if (index == node.count() - 1 && node.highFence == Long.MAX_VALUE) {
      return index;
    }
    return index == 0 && node.lowFence == Long.MIN_VALUE ? 1 : node.count() / 2;
  }

  private void attach(Frame parent, List<Node> halves) {
    if (parent.node instanceof InteriorNode interior) {
      interior.splitChild(parent.index, halves.get(0), halves.get(1), shape.width());
    } else {
      parent.node.setChild(parent.index, InteriorNode.above(generation, halves));
    }
  }

  /** Returns the index of a sibling that a sparse child should merge with, or -1. */
  public int mergePartner(InteriorNode parent, int index) {
    Node node = parent.child(index);
    Node left = index > 0 ? parent.child(index - 1) : null;
    Node right = parent.child(index + 1);
    Node sibling = right == null || (left != null && left.count() <= right.count()) ? left : right;
    if (node == null || sibling == null) {
      return -1;
    }
    int merged = node.count() + sibling.count();
    boolean fits =
        shape.isRoomy(merged)
            || node.count() == 0
            || (node instanceof InteriorNode && node.count() == 1 && merged <= shape.width());
    return !fits ? -1 : sibling == left ? index - 1 : index + 1;
  }

  /** Merges a node with the sibling that {@link #mergePartner} chose, which may be frozen. */
  public boolean merge(Frame frame, int partner) {
    Frame parent = frame.parent;
    if (parent == null || !(parent.node instanceof InteriorNode interior)) {
      return false;
    }
    Node sibling = interior.child(partner);
    if (sibling == null) {
      return false;
    }
    Replacement both = replacementOf(parent, frame);
    both.add(sibling, sibling.awaitUnlock());
    Node left = partner < parent.index ? sibling : frame.node;
    Node right = partner < parent.index ? frame.node : sibling;
    int first = Math.min(partner, parent.index);
    // The sibling may have grown since it was chosen.
    boolean fits =
        left.count() + right.count() <= shape.width() || left.count() == 0 || right.count() == 0;
    return fits && commit(parent, both, () -> interior.mergeChildren(first, join(left, right)));
  }

  private Node join(Node left, Node right) {
    return left instanceof InteriorNode interior
        ? interior.merge(generation, (InteriorNode) right)
        : ((BorderNode) left).merge(generation, (BorderNode) right);
  }

  /** Replaces a node by its only child. */
  public boolean bypass(Frame frame) {
    Node child = frame.node.child(0);
    return child != null && replace(frame, parent -> parent.node.setChild(parent.index, child));
  }

  /** Returns nodes with the range and the height of {@code node}, and no entries. */
  public Node emptyLike(Node node) {
    Node empty = BorderNode.empty(generation, node.prefix, node.lowFence, node.highFence);
    for (int level = InteriorNode.heightOf(node); level > 0; level--) {
      empty = InteriorNode.above(generation, List.of(empty));
    }
    return empty;
  }

  /** Retires a node that {@code edit} takes out of its parent. The edit runs under both locks. */
  public boolean replace(Frame frame, Consumer<Frame> edit) {
    Frame parent = frame.parent;
    return parent != null
        && commit(parent, replacementOf(parent, frame), () -> edit.accept(parent));
  }

  private static Replacement replacementOf(Frame parent, Frame frame) {
    Replacement replacement = new Replacement(parent.node, parent.version);
    replacement.add(frame.node, frame.version);
    return replacement;
  }

  /** Commits a replacement, and clears the hints to its nodes. The parent's frame stays current. */
  public boolean commit(Frame parent, Replacement replacement, Runnable edit) {
    if (!replacement.tryCommit(edit)) {
      return false;
    }
    parent.version = Versioned.after(parent.version);
    for (int i = 0; i < replacement.size(); i++) {
      onRetired.accept(replacement.node(i));
    }
    return true;
  }
}
