package io.masstree.collections;

import static java.util.Objects.requireNonNull;
import static java.util.function.UnaryOperator.identity;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map in which each key has a row of named columns, as in the Masstree paper.
 *
 * <p>A row is one entry. So a put of several columns is atomic, a read never sees half of one, and
 * both take time in proportion to the row's size. A key is there as long as it has a column. Rows
 * are returned as unmodifiable copies, in the order of the columns' codec.
 *
 * @param <K> the type of the keys
 * @param <C> the type of the columns' names
 * @param <V> the type of the values
 */
public final class ColumnMap<K, C, V> extends Structure<ColumnMap<K, C, V>> {
  private final KeyCodec<K> keys;
  private final KeyCodec<C> names;
  private final ValueCodec<V> values;

  private ColumnMap(
      Schema<ColumnMap<K, C, V>> schema,
      Backing backing,
      KeyCodec<K> keys,
      KeyCodec<C> names,
      ValueCodec<V> values) {
    super(schema, backing);
    this.keys = keys;
    this.names = names;
    this.values = values;
  }

  /** Returns the schema of the column maps with these codecs. */
  public static <K, C, V> Schema<ColumnMap<K, C, V>> schema(
      KeyCodec<K> keys, KeyCodec<C> columns, ValueCodec<V> values) {
    return new Schema<>(
        new Label(MapKind.COLUMNS, keys.name(), columns.name(), values.name()),
        (schema, backing) -> new ColumnMap<>(schema, backing, keys, columns, values));
  }

  /**
   * Returns a loader of whole rows into the column map of that name. A row that is loaded takes the
   * place of its key's row, and needs a column.
   *
   * @throws IllegalArgumentException if the map is of another kind, or remembers other codecs
   */
  public static <K, C, V> Loader<K, Map<C, V>> loader(
      Schema<ColumnMap<K, C, V>> schema, Store store, String name) {
    ColumnMap<K, C, V> encoder = schema.encoder();
    return new Loader<>(
        schema.bulkLoader(store, name), (key, row) -> encoder.encode(key), encoder::encodeRow);
  }

  /** Returns the value of one column, or null. */
  public @Nullable V get(K key, C column) {
    Row row = new Row(map.get(encode(key)));
    return row.find(encodeName(column)) ? values.decode(row.value()) : null;
  }

  /** Returns all the columns of a key. An absent key has none. */
  public NavigableMap<C, V> row(K key) {
    return decode(map.get(encode(key)), name -> true);
  }

  /** Returns those of the chosen columns that the key has, and decodes no others. */
  public NavigableMap<C, V> row(K key, Collection<? extends C> columns) {
    return decode(map.get(encode(key)), removalOf(columns)::containsKey);
  }

  /** Sets one column, and returns whether it is new. */
  public boolean put(K key, C column, V value) {
    return put(key, Map.of(column, value)) == 1;
  }

  /**
   * Sets several columns at one instant, and leaves the others alone.
   *
   * @return how many of the columns are new
   * @throws IllegalArgumentException if the key or the row is over the limit of a key or a value
   */
  public int put(K key, Map<? extends C, ? extends V> columns) {
    NavigableMap<byte[], byte @Nullable []> changes = settingOf(columns);
    return changes.size() - edit(key, changes);
  }

  /** Removes several columns at one instant, and returns how many of them were there. */
  public int remove(K key, Collection<? extends C> columns) {
    return edit(key, removalOf(columns));
  }

  /** Removes a key with all its columns, and returns whether it was there. */
  public boolean remove(K key) {
    return map.remove(encode(key)) != null;
  }

  /** Returns whether the key has a column. */
  public boolean containsKey(K key) {
    return map.containsKey(encode(key));
  }

  /** Returns the number of keys. */
  public long size() {
    return map.size();
  }

  /** Returns the number of keys in a range. */
  public long size(KeyRange<K> range) {
    return range.count(map, keys, identity());
  }

  /** Returns the keys in a range, and reads no row. */
  public Stream<K> keys(KeyRange<K> range) {
    return Scans.of(range.select(map, keys, identity()), range, at -> keys.decode(at.key()));
  }

  /** Returns the keys in a range, each with its row. */
  public Stream<Map.Entry<K, NavigableMap<C, V>>> scan(KeyRange<K> range) {
    return rows(range, name -> true);
  }

  /** Returns the keys in a range, each with those of the chosen columns that it has, if any. */
  public Stream<Map.Entry<K, NavigableMap<C, V>>> scan(
      KeyRange<K> range, Collection<? extends C> columns) {
    return rows(range, removalOf(columns)::containsKey);
  }

  private Stream<Map.Entry<K, NavigableMap<C, V>>> rows(
      KeyRange<K> range, Predicate<byte[]> chosen) {
    return Scans.of(
        range.select(map, keys, identity()),
        range,
        at -> Map.entry(keys.decode(at.key()), decode(at.value(), chosen)));
  }

  /** Applies changes atomically, and returns how many of their columns were there. */
  private int edit(K key, NavigableMap<byte[], byte @Nullable []> changes) {
    byte[] encoded = encode(key);
    while (true) {
      byte[] before = map.get(encoded);
      Row.Edited after = Row.edit(before, changes);
      if (map.compareAndSet(encoded, before, after.bytes())) {
        return after.found();
      }
    }
  }

  private byte[] encodeRow(Map<C, V> columns) {
    byte[] row = Row.edit(null, settingOf(columns)).bytes();
    if (row == null) {
      throw new IllegalArgumentException("a row needs at least one column");
    }
    return row;
  }

  private NavigableMap<byte[], byte @Nullable []> settingOf(Map<? extends C, ? extends V> columns) {
    NavigableMap<byte[], byte @Nullable []> changes = new TreeMap<>(Arrays::compareUnsigned);
    columns.forEach(
        (name, value) ->
            changes.put(encodeName(name), values.encode(requireNonNull(value, "value"))));
    return changes;
  }

  private NavigableMap<byte[], byte @Nullable []> removalOf(Collection<? extends C> columns) {
    NavigableMap<byte[], byte @Nullable []> changes = new TreeMap<>(Arrays::compareUnsigned);
    for (C column : columns) {
      changes.put(encodeName(column), null);
    }
    return changes;
  }

  private NavigableMap<C, V> decode(byte @Nullable [] stored, Predicate<byte[]> chosen) {
    NavigableMap<C, V> columns = new TreeMap<>(names.comparator());
    for (Row row = new Row(stored); row.next(); ) {
      byte[] name = row.name();
      if (chosen.test(name)) {
        columns.put(names.decode(name), values.decode(row.value()));
      }
    }
    return Collections.unmodifiableNavigableMap(columns);
  }

  private byte[] encode(K key) {
    return keys.encode(requireNonNull(key, "key"));
  }

  private byte[] encodeName(C column) {
    return names.encode(requireNonNull(column, "column"));
  }
}
