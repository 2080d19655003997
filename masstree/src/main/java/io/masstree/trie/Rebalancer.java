package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Shape;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.InteriorNode;
import io.masstree.cursor.LayerEditor;

/**
 * Shrinks the trie along the path of a removed key, so that memory follows the live keys. It merges
 * sparse siblings, drops roots with one child, and folds small layers back into their parents. Each
 * step leaves a valid trie.
 */
final class Rebalancer {
  private enum Step {
    NONE,
    MADE,
    FAILED;

    static Step of(boolean made) {
      return made ? MADE : FAILED;
    }
  }

  private Rebalancer() {}

  /** Takes steps until there is none left on the path of {@code key}, which ends at a frame. */
  static void rebalance(LayerEditor editor, Path path, Frame end, byte[] key) {
    Frame at = end;
    while (editor.owns(at.node)) {
      Step step = lowestStep(editor, at);
      if (step == Step.NONE) {
        return;
      }
      at = step == Step.MADE ? path.resume(key) : path.restart(key);
    }
  }

  private static Step lowestStep(LayerEditor editor, Frame end) {
    Shape shape = editor.shape;
    if (isOverfull(end, shape)) {
      // A fold overfilled it. The cut is inside: an empty half would be merged back at once.
      return Step.of(editor.split(end, end.leaf().slice(end.node.count() / 2)));
    }
    Frame frame = end;
    for (Frame parent = frame.parent; parent != null; parent = frame.parent) {
      if (!(parent.node instanceof InteriorNode interior)) {
        return shrinkRoot(editor, frame, parent);
      }
      int partner =
          shape.isSparse(frame.node.count()) ? editor.mergePartner(interior, parent.index) : -1;
      if (partner >= 0) {
        return Step.of(editor.merge(frame, partner));
      }
      if (!parent.isCurrent()) {
        break;
      }
      frame = parent;
    }
    return Step.FAILED;
  }

  /** Returns whether a removal from {@code leaf} may have left something to rebalance. */
  static boolean mayShrink(BorderNode leaf, Shape shape) {
    if (!leaf.spansLayer()) {
      return shape.isSparse(leaf.count()) && !leaf.wasMadeForOneKey();
    }
    return leaf.offset > 0
        && shape.isFoldable(leaf.count())
        && (!leaf.hasLinks() || (leaf.count() == 1 && !leaf.wasMadeForOneKey()));
  }

  private static Step shrinkRoot(LayerEditor editor, Frame root, Frame parent) {
    Node node = root.node;
    if (node instanceof InteriorNode) {
      return node.count() == 1 ? Step.of(editor.bypass(root)) : Step.NONE;
    }
    if (parent.node instanceof Anchor) {
      return Step.NONE;
    }
    BorderNode layer = root.leaf();
    if (layer.hasLinks()) {
      // A layer that holds one link only lengthens the run of the layer below.
      return layer.count() == 1 ? Step.of(editor.bypass(root)) : Step.NONE;
    }
    Shape shape = editor.shape;
    if (!shape.isFoldable(layer.count()) || (layer.count() > 1 && isOverfull(parent, shape))) {
      return Step.NONE;
    }
    return Step.of(editor.replace(root, above -> above.leaf().fold(above.index, layer, shape)));
  }

  private static boolean isOverfull(Frame leaf, Shape shape) {
    return leaf.node.count() > shape.width() && leaf.leaf().isFull(shape);
  }
}
