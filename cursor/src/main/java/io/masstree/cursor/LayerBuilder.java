package io.masstree.cursor;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Shape;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Splits;
import java.util.ArrayList;
import java.util.List;

/** Builds one layer bottom-up from ascending keys: full border nodes, then the levels above. */
public final class LayerBuilder {
  private final Shape shape;
  private final List<Node> sealed = new ArrayList<>();
  private BorderNode open;

  /** Continues the layer that {@code root} is so far. */
  public LayerBuilder(BorderNode root, Shape shape) {
    this.open = root;
    this.shape = shape;
  }

  /** Returns the border node that holds the greatest entry so far. */
  public BorderNode last() {
    return open;
  }

  /** Appends a key of this layer that is above all before it. */
  public void add(byte[] key, Object value) {
    if (open.isFull(shape)) {
      long separator = Splits.separatorFor(open, Slices.at(key, open.offset));
      sealed.add(Splits.half(open, open.lowFence, separator - 1, shape));
      open = Splits.half(open, separator, Slices.MAX, shape);
    }
    open.insert(open.count(), key, value, shape);
  }

  /** Returns the root of the finished layer. */
  public Node finish() {
    Generation generation = open.generation;
    List<Node> level = sealed;
    level.add(open.copy(generation, shape));
    while (level.size() > 1) {
      List<Node> parents = new ArrayList<>();
      for (int from = 0; from < level.size(); from += shape.width()) {
        int to = Math.min(level.size(), from + shape.width());
        parents.add(InteriorNode.above(generation, level.subList(from, to)));
      }
      level = parents;
    }
    return level.get(0);
  }
}
