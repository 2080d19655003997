package io.masstree.cursor;

import static io.masstree.cursor.Layer.slice;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FrameTest {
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
  void nodeWithoutAPathCannotBeEdited() {
    Frame alone = new Frame(layer.pathTo(200).node);

    assertThat(layer.editor.split(alone, slice(205))).isFalse();
    assertThat(layer.retired).isEmpty();
  }

  @Test
  void frameCatchesUpWithANodeThatChanged() {
    Frame end = layer.pathTo(200);
    Layer.touch(end.node);

    assertThat(end.trySeekInNode(Layer.key(210))).isTrue();

    assertThat(end.isCurrent()).isTrue();
    assertThat(end.leaf().value(end.index)).isEqualTo(210);
  }

  @Test
  void runStepsToTheNextEntryOrIntoTheGapBeforeIt() {
    Frame end = at(200);

    assertThat(end.stepToValue(Layer.key(220))).isNull();
    assertThat(end.stepToValue(Layer.key(210))).isEqualTo(210);
    assertThat(end.tryStep(Layer.key(220))).isTrue();
    assertThat(end.leaf().value(end.index)).isEqualTo(220);
    assertThat(end.tryStep(Layer.key(225))).isTrue();
    assertThat(end.index).isEqualTo(~3);
  }

  @Test
  void runDoesNotStepPastTheHighFence() {
    assertThat(at(230).tryStep(Layer.key(240))).isFalse();
    assertThat(at(230).stepToValue(Layer.key(240))).isNull();
  }

  @Test
  void runDoesNotStepInANodeThatChanged() {
    Frame end = at(200);
    Layer.touch(end.node);

    assertThat(end.stepToValue(Layer.key(210))).isNull();
    assertThat(end.tryStep(Layer.key(210))).isFalse();
  }

  @Test
  void frameDoesNotCatchUpWithANodeThatItsTreeCopied() {
    Layer fork = layer.fork();
    Frame stale = fork.pathTo(200);

    assertThat(fork.editor.own(fork.pathTo(200))).isTrue();

    assertThat(stale.tryRefresh()).isFalse();
  }

  @Test
  void frameStaysOnANodeThatOnlyAnotherVersionDropped() {
    Layer fork = layer.fork();
    assertThat(fork.editor.own(fork.pathTo(200))).isTrue();

    assertThat(layer.pathTo(200).trySeekInNode(Layer.key(210))).isTrue();
  }

  private Frame at(int number) {
    Frame end = layer.pathTo(number);
    assertThat(end.trySeekInNode(Layer.key(number))).isTrue();
    return end;
  }
}
