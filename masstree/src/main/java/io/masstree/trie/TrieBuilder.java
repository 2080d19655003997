package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Shape;
import io.masstree.cursor.LayerBuilder;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds a trie bottom-up from ascending keys, in linear time. Only the layers of the last key are
 * open; a layer is finished as soon as a key leaves its prefix.
 *
 * @param <V> the type of the values
 */
public final class TrieBuilder<V> {
  private final Shape shape;
  private final Deque<LayerBuilder> above = new ArrayDeque<>();
  private LayerBuilder deepest;
  private long size;

  /** Starts an empty trie. */
  public TrieBuilder(Shape shape) {
    this.shape = shape;
    this.deepest = new LayerBuilder(Trie.emptyRoot(new Generation()), shape);
  }

  /** Appends a key that is above all before it. */
  public void add(byte[] key, V value) {
    while (!above.isEmpty() && !deepest.last().isInLayer(key)) {
      finishDeepest();
    }
    deepest.add(key, value);
    size++;
    BorderNode leaf = deepest.last();
    if (leaf.child(leaf.count() - 1) instanceof BorderNode madeForKey) {
      above.push(deepest);
      deepest = new LayerBuilder(madeForKey, shape);
    }
  }

  /** Returns the trie. The builder must not be used again. */
  public Trie<V> build() {
    while (!above.isEmpty()) {
      finishDeepest();
    }
    return new Trie<>(deepest.finish(), size, shape);
  }

  private void finishDeepest() {
    LayerBuilder finished = deepest;
    deepest = above.pop();
    BorderNode leaf = deepest.last();
    leaf.setChild(leaf.count() - 1, finished.finish());
  }
}
