package io.masstree.bordernode;

import static io.masstree.bordernode.Leaves.SHAPE;
import static io.masstree.bordernode.Leaves.bytes;
import static io.masstree.bordernode.Leaves.leafOf;
import static io.masstree.bordernode.Leaves.sliceOf;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The checker names each kind of damage. */
class BorderNodeCheckerTest {
  private static final String LONG = "a key with a suffix ";

  private final BorderNode leaf = leafOf(LONG + 1, LONG + 2, "b");

  @Test
  void slicesOutOfOrder() {
    leaf.insert(0, bytes("z"), "z", SHAPE);

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("out of order");
  }

  @Test
  void repeatedKey() {
    leaf.insert(1, bytes(LONG + 1), "again", SHAPE);

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("out of order");
  }

  @Test
  void entryOutsideTheFences() {
    BorderNode narrow = BorderNode.empty(new Generation(), Keys.EMPTY, sliceOf("b"), sliceOf("c"));
    narrow.insert(0, bytes("d"), "d", SHAPE);

    assertThat(BorderNodeChecker.faultOf(narrow)).contains("outside the fences");
  }

  @Test
  void suffixThatDoesNotMatchItsFingerprint() {
    leaf.suffixes[1]++;

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("code of key 0");
  }

  @Test
  void missingValue() {
    leaf.values[1] = null;

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("no value");
  }

  @Test
  void valueKeptAliveInAFreeSlot() {
    leaf.remove(2, SHAPE);
    leaf.values[2] = "b";

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("keeps a value alive");
  }

  @Test
  void leakedSuffixBytes() {
    leaf.tails[0] = Slices.BYTES;

    assertThat(BorderNodeChecker.faultOf(leaf)).contains("miscounted");
  }

  @Test
  void linkToAnythingButItsLayer() {
    BorderNode linked = leafOf(LONG + 1, LONG + 2, LONG + 3, LONG + 4, LONG + 5);
    assertThat(BorderNodeChecker.faultOf(linked)).isNull();

    linked.setValue(0, "no node");
    assertThat(BorderNodeChecker.faultOf(linked)).contains("root of a layer");

    linked.setChild(0, BorderNode.empty(leaf.generation, new byte[16], Slices.MIN, Slices.MAX));
    assertThat(BorderNodeChecker.faultOf(linked)).contains("does not extend its slice");
  }
}
