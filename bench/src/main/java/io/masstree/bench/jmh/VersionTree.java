package io.masstree.bench.jmh;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * The growing tree of versions in Twigg et al., "Stratified B-trees and versioning dictionaries".
 * Updates go to its leaves, and queries to any version. It is the same on every run.
 */
final class VersionTree<V> {
  private final Random random = new Random(1);
  private final List<V> inner = new ArrayList<>();
  private final List<V> leaves = new ArrayList<>();
  private final UnaryOperator<V> fork;

  VersionTree(V root, UnaryOperator<V> fork) {
    this.fork = fork;
    leaves.add(root);
  }

  int size() {
    return inner.size() + leaves.size();
  }

  /** Forks a leaf one time in three, and otherwise an inner version. */
  void grow() {
    if (inner.isEmpty() || random.nextInt(3) == 0) {
      inner.add(leaves.remove(random.nextInt(leaves.size())));
      leaves.add(fork.apply(inner.get(inner.size() - 1)));
    } else {
      leaves.add(fork.apply(inner.get(random.nextInt(inner.size()))));
    }
  }

  V randomLeaf() {
    return leaves.get(random.nextInt(leaves.size()));
  }

  V randomVersion() {
    int index = random.nextInt(size());
    return index < inner.size() ? inner.get(index) : leaves.get(index - inner.size());
  }
}
