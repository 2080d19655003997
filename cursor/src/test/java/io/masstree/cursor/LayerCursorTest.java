package io.masstree.cursor;

import static io.masstree.cursor.Layer.slice;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Node;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LayerCursorTest {
  private final Layer layer = Layer.ofTens(64);

  @AfterEach
  void checkLayer() {
    assertThat(layer.values()).hasSize(64);
  }

  @Test
  void descentEndsAtTheNodeThatCoversTheSlice() {
    for (int number = 0; number < 700; number++) {
      Frame end = layer.pathTo(number);

      assertThat(end.leaf().covers(slice(number))).isTrue();
      assertThat(end.knownParent().node.child(end.parent.index)).isSameAs(end.node);
    }
  }

  @Test
  void descentFailsBelowANodeThatChanged() {
    Frame root = layer.enterRoot();
    assertThat(root.node.tryLock()).isTrue();
    root.node.unlock();

    assertThat(LayerCursor.descend(root, slice(0))).isNull();
  }

  @Test
  void cursorSkipsTheInteriorNodesOnlyForSlicesOfItsNode() {
    LayerCursor.follow(layer.pathTo(200));

    assertThat(jump(layer, 215).node).isSameAs(layer.pathTo(200).node);
    assertThat(jump(layer, 215).parent.node).isSameAs(layer.root());
    assertThat(jump(layer, 240).node).isSameAs(layer.pathTo(240).node);
  }

  @Test
  void pathWithAGapCannotBeEdited() {
    LayerCursor.follow(layer.pathTo(200));

    assertThat(layer.editor.split(jump(layer, 200), slice(205))).isFalse();
    assertThat(layer.retired).isEmpty();
  }

  @Test
  void cursorIsNotFollowedToARetiredNode() {
    Frame path = layer.pathTo(200);
    LayerCursor.follow(path);
    Node retired = path.node;
    assertThat(retired.tryLock()).isTrue();
    retired.markObsolete();
    retired.unlock();

    assertThat(jump(layer, 200).parent.node).isNotSameAs(layer.root());
  }

  @Test
  void forkDoesNotFollowTheCursorToANodeThatItCopied() {
    Frame shared = layer.pathTo(200);
    LayerCursor.follow(shared);
    Layer fork = layer.fork();

    assertThat(fork.editor.own(fork.pathTo(200))).isTrue();

    assertThat(jump(fork, 200).node).isNotSameAs(shared.node);
    assertThat(jump(layer, 200).node).isSameAs(shared.node);
  }

  private static Frame jump(Layer layer, int number) {
    return LayerCursor.descend(LayerCursor.jump(layer.enterRoot(), slice(number)), slice(number));
  }
}
