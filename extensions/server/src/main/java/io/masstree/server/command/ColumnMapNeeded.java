package io.masstree.server.command;

import io.masstree.persistence.Store;

/**
 * Stops a step that writes to a column map which does not exist. Creating one is a commit of its
 * own, so that happens between two transactions, and then the step runs again.
 */
public final class ColumnMapNeeded extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String name;

  ColumnMapNeeded(String name) {
    super(name, null, false, false);
    this.name = name;
  }

  /** Creates the map, unless an earlier write has made one of any kind by now. */
  public void createIn(Store store) {
    if (store.findMap(name).isEmpty()) {
      Keyspace.COLUMN_MAPS.open(store, name);
    }
  }
}
