package io.masstree.server.command;

import io.masstree.persistence.Store;
import io.masstree.persistence.Transaction;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The maps of a store for some steps in a row. Each is looked up once, so this is short-lived. */
public final class Maps {
  private final Store store;
  private final @Nullable Transaction transaction;
  private final Map<String, Keyspace> known = new HashMap<>();

  /** Shows the maps as a transaction has them, or without one as they are, to read single keys. */
  public Maps(Store store, @Nullable Transaction transaction) {
    this.store = store;
    this.transaction = transaction;
  }

  Keyspace keyspace(String name) {
    Keyspace keyspace = known.get(name);
    if (keyspace == null) {
      keyspace = new Keyspace(store, transaction, name);
      known.put(name, keyspace);
    }
    return keyspace;
  }
}
