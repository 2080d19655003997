package io.masstree.persistence.page;

import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.tree.NodeSource;

/** One named map at one checkpoint. */
public final class StoredMap {
  private final String name;
  private final MapEntry entry;
  private final StackedTree tree;

  StoredMap(String name, MapEntry entry, NodeSource nodes) {
    this.name = name;
    this.entry = entry;
    this.tree = new StackedTree(nodes, entry.roots());
  }

  /** Returns the map's name. */
  public String name() {
    return name;
  }

  /** Returns what the store asked to remember of the map. */
  public MapSettings settings() {
    return entry.settings();
  }

  /** Returns a number above those of all maps that the store had before this one. */
  public long id() {
    return entry.id();
  }

  /** Returns the id of the map that this was forked from, which may be gone, or else 0. */
  public long parentId() {
    return entry.parentId();
  }

  /** Returns a number that is the same for all maps that may share pages. */
  public long family() {
    return entry.family();
  }

  /** Returns the entries. */
  public StackedTree tree() {
    return tree;
  }
}
