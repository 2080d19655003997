package io.masstree;

import java.util.EnumSet;
import java.util.Set;

/** A change of structure, as the statistics show it. Tests use it to prove what they reach. */
public enum Restructuring {
  SPLIT,
  INTERIOR_SPLIT,
  MERGE,
  NEW_LAYER,
  COLLAPSE;

  /** Runs puts or removals of single keys, and returns what they did to the tree. */
  public static Set<Restructuring> during(Masstree<?> tree, Runnable writes) {
    TreeStats before = tree.stats();
    writes.run();
    TreeStats after = tree.stats();
    long layers = after.layers() - before.layers();
    // A layer is born with one border node, and dies with one.
    long leaves = after.borderNodes() - before.borderNodes() - layers;
    Set<Restructuring> seen = EnumSet.noneOf(Restructuring.class);
    if (layers != 0) {
      seen.add(layers > 0 ? NEW_LAYER : COLLAPSE);
    }
    if (leaves != 0) {
      seen.add(leaves > 0 ? SPLIT : MERGE);
    }
    // The split of a border node adds at most one interior node: a new root.
    if (leaves > 0 && after.interiorNodes() - before.interiorNodes() > leaves) {
      seen.add(INTERIOR_SPLIT);
    }
    return seen;
  }
}
