package io.masstree.cursor;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The invariants of one interior node, as code. */
public final class InteriorNodeChecker {
  private InteriorNodeChecker() {}

  /** Returns what is wrong with a node that is not changing, or null. */
  public static @Nullable String faultOf(InteriorNode node, Shape shape) {
    if (node.count() < 1 || node.count() > shape.width()) {
      return "it has " + node.count() + " children";
    }
    long low = node.lowFence;
    for (int i = 0; i < node.count(); i++) {
      Node child = node.child(i);
      if (child == null || InteriorNode.heightOf(child) != node.height - 1) {
        return "child " + i + " is missing or of the wrong height";
      }
      if (!Arrays.equals(child.prefix, node.prefix)) {
        return "child " + i + " is of another layer";
      }
      if (child.lowFence != low || child.highFence != node.fence(i) || child.highFence < low) {
        return "the fences of child " + i + " do not meet its neighbours'";
      }
      low = child.highFence + 1;
    }
    if (low - 1 != node.highFence || node.child(node.count()) != null) {
      return "its children do not end at its high fence";
    }
    return null;
  }
}
