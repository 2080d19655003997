package io.masstree.cursor;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Shape;
import org.junit.jupiter.api.Test;

/** The checker names each kind of damage. */
class InteriorNodeCheckerTest {
  private final InteriorNode root = (InteriorNode) Layer.ofTens(16).root();
  private final Node child = root.child(1);

  @Test
  void tooManyChildren() {
    assertThat(InteriorNodeChecker.faultOf(root, new Shape(3, 1))).contains("4 children");
  }

  @Test
  void childOfTheWrongHeight() {
    root.setChild(1, Layer.ofTens(16).root());

    assertThat(fault()).contains("child 1", "height");
  }

  @Test
  void childOfAnotherLayer() {
    root.setChild(
        1, BorderNode.empty(root.generation, new byte[8], child.lowFence, child.highFence));

    assertThat(fault()).contains("child 1", "another layer");
  }

  @Test
  void gapBetweenChildren() {
    root.setChild(
        1, BorderNode.empty(root.generation, root.prefix, child.lowFence + 1, child.highFence));

    assertThat(fault()).contains("fences of child 1");
  }

  private String fault() {
    return InteriorNodeChecker.faultOf(root, Layer.SHAPE);
  }
}
