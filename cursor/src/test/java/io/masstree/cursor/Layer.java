package io.masstree.cursor;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.BorderNodeChecker;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Keys;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.bordernode.Shape;
import io.masstree.bordernode.Slices;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** One narrow layer for tests, whose keys are numbers. */
final class Layer {
  static final Shape SHAPE = new Shape(4, 1);

  final Anchor anchor;
  final LayerEditor editor;
  final List<Node> retired = new ArrayList<>();

  private Layer(Node root, Generation generation) {
    anchor = new Anchor(root);
    editor = new LayerEditor(generation, SHAPE, retired::add);
  }

  /** Builds a layer of the first {@code count} multiples of 10. */
  static Layer ofTens(int count) {
    Generation generation = new Generation();
    LayerBuilder builder =
        new LayerBuilder(BorderNode.empty(generation, Keys.EMPTY, Slices.MIN, Slices.MAX), SHAPE);
    for (int i = 0; i < count; i++) {
      builder.add(key(10 * i), 10 * i);
    }
    return new Layer(builder.finish(), generation);
  }

  static byte[] key(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }

  static long slice(int number) {
    return Slices.at(key(number), 0);
  }

  /** Gives a node a new version, as a writer would. */
  static void touch(Node node) {
    assertThat(new Replacement(node, node.stableVersion()).tryCommit(() -> {})).isTrue();
  }

  /** Returns a layer that shares every node with this one, and owns none. */
  Layer fork() {
    return new Layer(root(), new Generation());
  }

  Node root() {
    return anchor.child(0);
  }

  Frame enterRoot() {
    return new Frame(anchor).enter(0, root());
  }

  Frame pathTo(int number) {
    return enterRoot().descend(slice(number));
  }

  void insert(int number) {
    Frame at = pathTo(number);
    for (; at.leaf().isFull(SHAPE); at = pathTo(number)) {
      assertThat(editor.split(at, slice(number))).isTrue();
    }
    at.leaf().insert(at.node.indexOf(slice(number)), key(number), number, SHAPE);
  }

  void remove(int number) {
    BorderNode leaf = pathTo(number).leaf();
    leaf.remove(leaf.indexOf(slice(number)), SHAPE);
  }

  /** Checks every node, and returns the values in order. */
  List<Object> values() {
    List<Object> values = new ArrayList<>();
    collect(root(), values);
    return values;
  }

  private static void collect(Node node, List<Object> values) {
    assertThat(node.isLocked()).isFalse();
    if (node instanceof BorderNode leaf) {
      assertThat(BorderNodeChecker.faultOf(leaf)).isNull();
      for (int i = 0; i < leaf.count(); i++) {
        values.add(leaf.value(i));
      }
      return;
    }
    assertThat(InteriorNodeChecker.faultOf((InteriorNode) node, SHAPE)).isNull();
    for (int i = 0; i < node.count(); i++) {
      collect(node.child(i), values);
    }
  }
}
