package io.masstree.persistence;

import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.block.Names;
import io.masstree.persistence.engine.Attempts;
import io.masstree.persistence.engine.Engine;
import io.masstree.persistence.engine.TransactionState;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads of one instant of all the maps of a store, and writes that take effect together or not at
 * all. {@link Store#transact} runs one, and tries again after a conflict.
 *
 * <pre>{@code
 * try (Transaction transaction = store.transaction()) {
 *   OrderedMap<byte[]> inbox = transaction.map("inbox");
 *   transaction.map("archive").set(key, inbox.remove(key));
 *   transaction.commit();
 * }
 * }</pre>
 *
 * <p>Transactions are optimistic and serializable. A commit fails if somebody else has written to a
 * key or range that the transaction read, or has created, dropped, renamed or bulk-loaded a map
 * that it looked up. Every call that returns something of a map is a read: {@code put}, {@code
 * remove} and {@code removeRange} too, but not {@code set}, {@code delete} and {@code putAll}. A
 * transaction that writes nothing never conflicts.
 *
 * <p>A transaction holds no lock. It is used, with its maps and cursors, by one thread at a time,
 * and they all throw {@link IllegalStateException} once it has ended. Until then it keeps the
 * entries of its instant, as a {@linkplain Store#snapshot() snapshot} does.
 */
public final class Transaction implements AutoCloseable {
  private final Engine engine;
  private final TransactionState state;

  Transaction(Engine engine) {
    this.engine = engine;
    this.state = new TransactionState(engine);
  }

  /** Implements {@link Store#transact}. A null level stands for the store's. */
  static <T extends @Nullable Object> T run(
      Engine engine, @Nullable Durability level, Function<? super Transaction, T> function) {
    Objects.requireNonNull(function, "function");
    try (Attempts attempts = new Attempts(engine)) {
      while (true) {
        Transaction transaction = new Transaction(engine);
        TransactionState state = transaction.state;
        String conflict;
        try {
          T result = function.apply(transaction);
          conflict = state.hasEnded() ? null : state.commit(level, !attempts.hasTurn());
          if (conflict == null) {
            return result;
          }
        } finally {
          state.end();
        }
        if (!attempts.retryAfter(state)) {
          throw new TransactionConflictException(
              "the transaction failed " + Attempts.MAX + " times, at last because " + conflict);
        }
      }
    }
  }

  /**
   * Returns the map of that name, with this transaction's writes. If there was none, it is empty,
   * and the commit creates it if it has been written to.
   *
   * @throws IllegalArgumentException if it is of an extension's kind, such as a multimap
   * @throws NoSuchElementException if there is none and the store is read-only
   */
  public OrderedMap<byte[]> map(String name) {
    return new TransactionMap(state, state.openOrdinary(name));
  }

  /**
   * Like {@link #map(String)}, with the name of {@code map}.
   *
   * @throws IllegalArgumentException if it is a version in memory, or belongs to another store
   * @throws IllegalStateException if it was dropped before this transaction began
   */
  public OrderedMap<byte[]> map(StoreMap map) {
    return new TransactionMap(state, state.open(map.slotIn(engine)));
  }

  /**
   * Returns a typed view of {@link #map(String)}. A map that has no codecs gets these when writes
   * to it are committed.
   *
   * @throws IllegalArgumentException if the map remembers codecs of other names
   * @throws NoSuchElementException if there is no such map and the store is read-only
   */
  public <K, V> ConcurrentNavigableMap<K, V> map(
      String name, KeyCodec<K> keys, ValueCodec<V> values) {
    String keyCodec = Names.check("codec's name", keys.name());
    String valueCodec = Names.check("codec's name", values.name());
    TransactionMap raw = new TransactionMap(state, state.open(name, keyCodec, valueCodec));
    return new TypedMap<>(raw, values).asMap(keys);
  }

  /** Returns the map of that name, if the store had one or this transaction has written to it. */
  public Optional<OrderedMap<byte[]>> findMap(String name) {
    TransactionState.OpenMap map = state.find(name);
    return map == null ? Optional.empty() : Optional.of(new TransactionMap(state, map));
  }

  /**
   * Commits at the store's durability. The transaction ends, whether this returns or throws. On
   * return, what it has read has reached that level too.
   *
   * @throws TransactionConflictException if what it read has changed; nothing is written
   * @throws IllegalArgumentException if the writes are over {@link Batch#MAX_LENGTH}
   * @throws IllegalStateException if it had ended before
   */
  public void commit() {
    commitAt(null);
  }

  /** Like {@link #commit()}, at another level than the store's. */
  public void commit(Durability durability) {
    commitAt(Objects.requireNonNull(durability, "durability"));
  }

  private void commitAt(@Nullable Durability level) {
    String conflict = state.commit(level, true);
    if (conflict != null) {
      throw new TransactionConflictException(
          "the transaction was rolled back, because " + conflict);
    }
  }

  /** Ends the transaction and discards its writes. It does nothing to one that has ended. */
  public void rollback() {
    state.end();
  }

  /** Rolls back, unless the transaction has been committed. */
  @Override
  public void close() {
    rollback();
  }
}
