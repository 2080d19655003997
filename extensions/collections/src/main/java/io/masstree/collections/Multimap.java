package io.masstree.collections;

import static java.util.Objects.requireNonNull;

import io.masstree.Change;
import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map in which each key has a sorted set of values, as with LMDB's {@code dupsort}.
 *
 * <p>Each pair is one entry. So adding, removing or finding one is logarithmic, however many values
 * its key has. A pair has up to 65,534 bytes, where the bytes 00 and 01 of its key count twice.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class Multimap<K, V> extends Structure<Multimap<K, V>> {
  private static final byte[] PRESENT = {};

  private final KeyCodec<K> keys;
  private final KeyCodec<V> values;

  private Multimap(
      Schema<Multimap<K, V>> schema, Backing backing, KeyCodec<K> keys, KeyCodec<V> values) {
    super(schema, backing);
    this.keys = keys;
    this.values = values;
  }

  /** Returns the schema of the multimaps with these codecs, which give both their order. */
  public static <K, V> Schema<Multimap<K, V>> schema(KeyCodec<K> keys, KeyCodec<V> values) {
    return new Schema<>(
        new Label(MapKind.MULTIMAP, keys.name(), values.name()),
        (schema, backing) -> new Multimap<>(schema, backing, keys, values));
  }

  /**
   * Returns a loader of pairs into the multimap of that name. A duplicate is a repeated pair.
   *
   * @throws IllegalArgumentException if the map is of another kind, or remembers other codecs
   */
  public static <K, V> Loader<K, V> loader(
      Schema<Multimap<K, V>> schema, Store store, String name) {
    Multimap<K, V> encoder = schema.encoder();
    return new Loader<>(
        schema.bulkLoader(store, name),
        (key, value) -> Pairs.storable(encoder.pair(key, value)),
        value -> PRESENT);
  }

  /**
   * Adds a pair, and returns whether it is new.
   *
   * @throws IllegalArgumentException if the pair is over the limit
   */
  public boolean put(K key, V value) {
    return map.put(Pairs.storable(pair(key, value)), PRESENT) == null;
  }

  /**
   * Adds values to a key, without reading. All are checked first, and a store commits them as one.
   *
   * @throws IllegalArgumentException if a pair is over the limit
   */
  public void putAll(K key, Collection<? extends V> added) {
    List<byte[]> pairs = added.stream().map(value -> Pairs.storable(pair(key, value))).toList();
    map.putAll(pairs, Collections.nCopies(pairs.size(), PRESENT));
  }

  /** Removes a pair, and returns whether it was there. */
  public boolean remove(K key, V value) {
    return map.remove(pair(key, value)) != null;
  }

  /** Removes a key with all its values, and returns how many those were. */
  public long removeAll(K key) {
    return map.removePrefix(Pairs.prefix(encode(key)));
  }

  /** Returns whether the pair is there. */
  public boolean contains(K key, V value) {
    return map.containsKey(pair(key, value));
  }

  /** Returns whether the key has a value. */
  public boolean containsKey(K key) {
    return !map.prefix(Pairs.prefix(encode(key))).isEmpty();
  }

  /**
   * Returns a live view of a key's values, which copies none. It can navigate and remove, but not
   * add. Its {@code size} walks the values.
   */
  public NavigableSet<V> get(K key) {
    byte[] encoded = encode(key).clone();
    return map.prefix(Pairs.prefix(encoded)).asMap(new ValuesOf<>(encoded, values)).keySet();
  }

  /** Returns the number of a key's values. A store counts from its index, and a tree walks. */
  public long count(K key) {
    return map.countPrefix(Pairs.prefix(encode(key)));
  }

  /** Returns the number of pairs. */
  public long size() {
    return map.size();
  }

  /** Returns the number of pairs whose keys are in a range. */
  public long size(KeyRange<K> range) {
    return range.count(map, keys, Pairs::bound);
  }

  /** Returns the pairs whose keys are in a range, in order of key and then of value. */
  public Stream<Map.Entry<K, V>> scan(KeyRange<K> range) {
    return Scans.of(range.select(map, keys, Pairs::bound), range, at -> decode(at.key()));
  }

  /** Returns each key in a range once. It leaps over the values. */
  public Stream<K> keys(KeyRange<K> range) {
    Cursor<byte[]> cursor = range.select(map, keys, Pairs::bound).cursor();
    return Scans.of(
        new KeyLeaps(cursor, range.isDescending()), () -> keys.decode(Pairs.key(cursor.key())));
  }

  /**
   * Hands {@code action} each pair that was added or removed on the way from this multimap to
   * another, in order, as {@link Store#diff} does.
   *
   * @throws IllegalArgumentException unless both were opened by name in one store
   */
  public void diff(Multimap<K, V> newer, BiConsumer<Change.Kind, Map.Entry<K, V>> action) {
    backing.diff(newer.backing, change -> action.accept(change.kind(), decode(change.key())));
  }

  private Map.Entry<K, V> decode(byte[] pair) {
    return Map.entry(keys.decode(Pairs.key(pair)), values.decode(Pairs.value(pair)));
  }

  private byte[] pair(K key, V value) {
    return Pairs.join(encode(key), values.encode(requireNonNull(value, "value")));
  }

  private byte[] encode(K key) {
    return keys.encode(requireNonNull(key, "key"));
  }

  /** Moves a cursor to a pair of the next key. */
  private static final class KeyLeaps implements BooleanSupplier {
    private final Cursor<byte[]> cursor;
    private final boolean descending;
    private byte @Nullable [] key;

    KeyLeaps(Cursor<byte[]> cursor, boolean descending) {
      this.cursor = cursor;
      this.descending = descending;
    }

    @Override
    public boolean getAsBoolean() {
      boolean found;
      if (key == null) {
        found = descending ? cursor.last() : cursor.first();
      } else {
        found =
            descending ? cursor.seekLower(Pairs.bound(key)) : cursor.seek(Pairs.boundAbove(key));
      }
      if (found) {
        key = Pairs.key(cursor.key());
      }
      return found;
    }
  }

  /** Shows the pairs of one key as its values. */
  private static final class ValuesOf<V> implements KeyCodec<V> {
    private final byte[] key;
    private final KeyCodec<V> values;

    ValuesOf(byte[] key, KeyCodec<V> values) {
      this.key = key;
      this.values = values;
    }

    @Override
    public String name() {
      return values.name();
    }

    @Override
    public byte[] encode(V value) {
      return Pairs.join(key, values.encode(value));
    }

    @Override
    public byte[] encodeBound(V value) {
      return Pairs.join(key, values.encodeBound(value));
    }

    @Override
    public V decode(byte[] pair) {
      return values.decode(Pairs.value(pair));
    }

    @Override
    public Comparator<V> comparator() {
      return values.comparator();
    }
  }
}
