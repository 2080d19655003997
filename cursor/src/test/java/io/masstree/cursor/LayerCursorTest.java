package io.masstree.cursor;

import static io.masstree.cursor.Layer.slice;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Replacement;
import io.masstree.bordernode.Versioned;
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
      assertThat(end.parent.node.child(end.parent.index)).isSameAs(end.node);
    }
  }

  @Test
  void descentFailsBelowANodeThatChanged() {
    Frame root = layer.enterRoot();
    Layer.touch(root.node);

    assertThat(root.descend(slice(0))).isNull();
  }

  @Test
  void cursorServesOnlyTheSlicesOfItsNode() {
    BorderNode leaf = moveCursorTo(200);

    assertThat(cursorFor(layer, 215)).isSameAs(leaf);
    assertThat(cursorFor(layer, 240)).isNull();
  }

  @Test
  void nodeWithoutAPathCannotBeEdited() {
    Frame alone = new Frame(layer.pathTo(200).node);

    assertThat(layer.editor.split(alone, slice(205))).isFalse();
    assertThat(layer.retired).isEmpty();
  }

  @Test
  void cursorIsNotFollowedToARetiredNode() {
    BorderNode retired = moveCursorTo(200);
    Replacement elsewhere = new Replacement(new Anchor(retired), Versioned.FIRST_VERSION);
    elsewhere.add(retired, retired.stableVersion());
    assertThat(elsewhere.tryCommit(() -> {})).isTrue();

    assertThat(cursorFor(layer, 200)).isNull();
  }

  @Test
  void forkDoesNotFollowTheCursorToANodeThatItCopied() {
    BorderNode shared = moveCursorTo(200);
    Layer fork = layer.fork();
    assertThat(cursorFor(fork, 200)).isSameAs(shared);

    assertThat(fork.editor.own(fork.pathTo(200))).isTrue();

    assertThat(cursorFor(fork, 200)).isNull();
    assertThat(layer.pathTo(200).node).isSameAs(shared);
  }

  private BorderNode moveCursorTo(int number) {
    BorderNode leaf = layer.pathTo(number).leaf();
    LayerCursor.move(layer.root(), leaf);
    return leaf;
  }

  private static BorderNode cursorFor(Layer layer, int number) {
    return LayerCursor.covering((InteriorNode) layer.root(), slice(number));
  }
}
