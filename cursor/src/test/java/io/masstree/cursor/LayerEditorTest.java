package io.masstree.cursor;

import static io.masstree.cursor.Layer.slice;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.bordernode.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayerEditorTest {
  @Test
  void splitsGrowABalancedLayerFromKeysInAnyOrder() {
    List<Integer> ascending = IntStream.range(0, 1000).boxed().toList();
    List<Integer> descending = ascending.stream().sorted(Collections.reverseOrder()).toList();
    List<Integer> shuffled = new ArrayList<>(ascending);
    Collections.shuffle(shuffled, new Random(1));

    for (List<Integer> order : List.of(ascending, descending, shuffled)) {
      Layer layer = Layer.ofTens(0);
      order.forEach(layer::insert);

      assertThat(layer.values()).isEqualTo(ascending);
      assertThat(InteriorNode.heightOf(layer.root())).isBetween(4, 9);
    }
  }

  @Test
  void splitRetiresTheNodeAndEndsEveryPathToIt() {
    Layer layer = Layer.ofTens(8);
    Frame reader = layer.pathTo(10);
    Frame elsewhere = layer.pathTo(50);

    assertThat(layer.editor.split(layer.pathTo(10), slice(15))).isTrue();

    assertThat(layer.retired).containsExactly(reader.node).allMatch(Node::isObsolete);
    assertThat(reader.isCurrent()).isFalse();
    assertThat(elsewhere.isCurrent()).isTrue();
    assertThat(layer.values()).hasSize(8);
  }

  @Test
  void editThatLostARaceChangesNothingAndHoldsNoLock() {
    for (boolean atParent : new boolean[] {true, false}) {
      Layer layer = Layer.ofTens(8);
      Frame path = layer.pathTo(10);
      Layer.touch(atParent ? path.parent.node : path.node);

      assertThat(layer.editor.split(path, slice(15))).isFalse();

      assertThat(layer.retired).isEmpty();
      assertThat(layer.values()).hasSize(8);
    }
  }

  @Test
  void ownCopiesOnePathAndLeavesTheOriginalAlone() {
    Layer original = Layer.ofTens(64);
    Layer fork = original.fork();
    Frame path = fork.pathTo(0);

    assertThat(fork.editor.own(path)).isTrue();
    fork.remove(0);

    assertThat(fork.retired).hasSize(3);
    assertThat(fork.editor.owns(path.node)).isTrue();
    assertThat(fork.pathTo(40).node).isSameAs(original.pathTo(40).node);
    assertThat(fork.values()).isEqualTo(original.values().subList(1, 64));
  }

  @Test
  void sparseNodeMergesOnlyIfTheResultHasRoom() {
    Layer layer = Layer.ofTens(8);
    InteriorNode root = (InteriorNode) layer.root();
    List.of(0, 10, 20).forEach(layer::remove);
    assertThat(layer.editor.mergePartner(root, 0)).isNegative();
    List.of(50, 60).forEach(layer::remove);
    Frame sibling = layer.pathTo(40);

    assertThat(layer.editor.merge(layer.pathTo(30), layer.editor.mergePartner(root, 0))).isTrue();

    assertThat(root.count()).isEqualTo(1);
    assertThat(sibling.isCurrent()).isFalse();
    assertThat(layer.retired).hasSize(2);
    assertThat(layer.editor.bypass(layer.enterRoot())).isTrue();
    assertThat(InteriorNode.heightOf(layer.root())).isZero();
    assertThat(layer.values()).containsExactly(30, 40, 70);
  }

  @Test
  void mergeGivesUpOnASiblingThatHasGrown() {
    Layer layer = Layer.ofTens(8);
    List.of(0, 10, 20).forEach(layer::remove);
    assertThat(layer.editor.merge(layer.pathTo(30), 1)).isFalse();

    assertThat(layer.retired).isEmpty();
    assertThat(layer.values()).containsExactly(30, 40, 50, 60, 70);
  }

  @Test
  void editThatThrowsHoldsNoLock() {
    Layer layer = Layer.ofTens(8);
    RuntimeException failure = new IllegalStateException("the edit failed");

    assertThatThrownBy(
            () ->
                layer.editor.replace(
                    layer.pathTo(0),
                    parent -> {
                      throw failure;
                    }))
        .isSameAs(failure);

    assertThat(layer.values()).hasSize(8);
  }

  @Test
  void hollowNodesStandInForASubtree() {
    Layer layer = Layer.ofTens(64);
    Frame subtree = layer.pathTo(160).parent;
    Node empty = layer.editor.emptyLike(subtree.node);

    layer.editor.replace(subtree, parent -> parent.node.setChild(parent.index, empty));

    assertThat(layer.values()).hasSize(48).contains(150, 320).doesNotContain(160, 310);
  }
}
