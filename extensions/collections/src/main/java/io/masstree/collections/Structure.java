package io.masstree.collections;

import io.masstree.OrderedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.Transaction;

/**
 * What all the collections have in common: versions and transactions.
 *
 * <p>A collection is thread-safe, except {@linkplain #in in a transaction}. Nothing may be null.
 * Its streams are lazy and weakly consistent, as a cursor is. In a store, each write is one commit
 * at the store's durability, and errors are those of the store's maps.
 *
 * @param <T> the collection's own type
 */
public abstract sealed class Structure<T extends Structure<T>> implements AutoCloseable
    permits ColumnMap, ExpiringMap, Multimap {
  final OrderedMap<byte[]> map;
  final Backing backing;
  private final Schema<T> schema;

  Structure(Schema<T> schema, Backing backing) {
    this.schema = schema;
    this.backing = backing;
    this.map = backing.map();
  }

  /**
   * Returns this collection as a transaction sees it. Its writes commit with the transaction.
   *
   * @throws IllegalArgumentException unless it is a named map of the transaction's store
   */
  public final T in(Transaction transaction) {
    return schema.over(backing.in(transaction));
  }

  /**
   * Returns a read-only copy of this instant, in constant time and in this process only. {@link
   * Store#snapshot(String, String)} makes a durable one.
   *
   * @throws UnsupportedOperationException in a transaction
   */
  public final T snapshot() {
    return schema.over(backing.snapshot());
  }

  /**
   * Returns a writable copy of this instant, in constant time. Its writes stay in memory; {@link
   * Store#fork} makes a durable one.
   *
   * @throws UnsupportedOperationException in a transaction
   */
  public final T fork() {
    return schema.over(backing.fork());
  }

  /** Returns whether there is nothing in it. */
  public boolean isEmpty() {
    return map.isEmpty();
  }

  /** Removes everything. The map keeps its kind. */
  public final void clear() {
    map.removeRange(new byte[0], null);
  }

  /**
   * Ends a {@linkplain #snapshot snapshot} or {@linkplain #fork fork} of a store's collection, and
   * so frees its pages. On any other collection it does nothing, and need not be called.
   */
  @Override
  public final void close() {
    backing.close();
  }
}
