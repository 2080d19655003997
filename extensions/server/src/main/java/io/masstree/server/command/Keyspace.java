package io.masstree.server.command;

import static java.util.Objects.requireNonNull;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.collections.ColumnMap;
import io.masstree.collections.MapKind;
import io.masstree.collections.Schema;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.Transaction;
import io.masstree.persistence.ValueCodec;
import org.jspecify.annotations.Nullable;

/**
 * One map as commands see it. In Redis each key has a type, and here all keys have their map's.
 *
 * <p>As in Redis, an absent key reads as empty in any type. A missing map is empty too, and its
 * first write decides its kind.
 */
public final class Keyspace {
  static final Schema<ColumnMap<byte[], byte[], byte[]>> COLUMN_MAPS =
      ColumnMap.schema(KeyCodec.bytes(), KeyCodec.bytes(), ValueCodec.bytes());

  private static final OrderedMap<byte[]> NO_ENTRIES = Masstree.<byte[]>create().snapshot();
  private static final ColumnMap<byte[], byte[], byte[]> NO_ROWS =
      COLUMN_MAPS.inMemory().snapshot();
  private static final String WRONG_TYPE =
      "WRONGTYPE Operation against a key holding the wrong kind of value";

  private final Store store;
  private final @Nullable Transaction transaction;
  private final String name;

  /** Null while the map is missing. */
  private @Nullable OrderedMap<byte[]> entries;

  private @Nullable StoreMap stored;
  private MapKind kind = MapKind.PLAIN;
  private @Nullable ColumnMap<byte[], byte[], byte[]> columns;

  Keyspace(Store store, @Nullable Transaction transaction, String name) {
    this.store = store;
    this.transaction = transaction;
    this.name = name;
  }

  /** Returns an entry for each key. Those of a column map have rows as their values. */
  OrderedMap<byte[]> entries() {
    if (entries == null) {
      lookUp();
    }
    if (kind != MapKind.PLAIN && kind != MapKind.COLUMNS) {
      throw new CommandError("WRONGTYPE " + description() + ", which this server does not offer");
    }
    return entries == null ? NO_ENTRIES : entries;
  }

  private void lookUp() {
    stored = store.findMap(name).orElse(null);
    kind = stored == null ? MapKind.PLAIN : MapKind.of(stored);
    entries = transaction == null ? stored : transaction.findMap(name).orElse(null);
  }

  boolean hasColumns() {
    return entries() != NO_ENTRIES && kind == MapKind.COLUMNS;
  }

  /** Returns the value of a key, or null. */
  byte @Nullable [] string(byte[] key) {
    byte[] value = entries().get(key);
    if (value != null && kind == MapKind.COLUMNS) {
      throw new CommandError(WRONG_TYPE);
    }
    return value;
  }

  /** Returns the map in which to set {@code key} to a string. */
  OrderedMap<byte[]> stringsToWrite(byte[] key) {
    if (hasColumns()) {
      throw wrongKindToWrite(key, "strings");
    } else if (entries == null) {
      entries = requireNonNull(transaction).map(name);
    }
    return entries;
  }

  /** Returns the map from which to read or remove the columns of {@code key}. */
  ColumnMap<byte[], byte[], byte[]> columns(byte[] key) {
    if (!hasColumns()) {
      if (entries().containsKey(key)) {
        throw new CommandError(WRONG_TYPE);
      }
      return NO_ROWS;
    } else if (columns == null) {
      ColumnMap<byte[], byte[], byte[]> live = COLUMN_MAPS.view(requireNonNull(stored));
      columns = transaction == null ? live : live.in(transaction);
    }
    return columns;
  }

  /** Returns the map in which to set columns of {@code key}. */
  ColumnMap<byte[], byte[], byte[]> columnsToWrite(byte[] key) {
    if (hasColumns()) {
      return columns(key);
    }
    throw entries == null ? new ColumnMapNeeded(name) : wrongKindToWrite(key, "hashes");
  }

  /** Redis would take a new key, so the error for one says why this server does not. */
  private CommandError wrongKindToWrite(byte[] key, String wanted) {
    return new CommandError(
        entries().containsKey(key)
            ? WRONG_TYPE
            : WRONG_TYPE + ": " + description() + "; SELECT another for " + wanted);
  }

  private String description() {
    return "the map '" + name + "' is " + kind.description();
  }
}
