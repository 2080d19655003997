package io.masstree.collections;

import static java.util.Objects.requireNonNull;
import static java.util.function.UnaryOperator.identity;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map whose entries have a time to live.
 *
 * <p>Each entry holds its deadline, to the millisecond, and every read compares that with the
 * clock. So no entry is returned from its deadline on, also from a snapshot or after reopening. A
 * background thread removes expired entries from the writable maps that were opened by name, made
 * in memory or forked.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class ExpiringMap<K, V> extends Structure<ExpiringMap<K, V>> {
  private final KeyCodec<K> keys;
  private final ValueCodec<V> values;
  private final InstantSource clock;
  private final LongAdder writes = new LongAdder();

  private ExpiringMap(
      Schema<ExpiringMap<K, V>> schema,
      Backing backing,
      KeyCodec<K> keys,
      ValueCodec<V> values,
      InstantSource clock) {
    super(schema, backing);
    this.keys = keys;
    this.values = values;
    this.clock = clock;
    Reclaimer.watch(backing, clock, writes::sum);
  }

  /** Returns the schema of the expiring maps with these codecs and the system's clock. */
  public static <K, V> Schema<ExpiringMap<K, V>> schema(KeyCodec<K> keys, ValueCodec<V> values) {
    return schema(keys, values, InstantSource.system());
  }

  /** Like {@link #schema(KeyCodec, ValueCodec)}, with a clock, which must be thread-safe. */
  public static <K, V> Schema<ExpiringMap<K, V>> schema(
      KeyCodec<K> keys, ValueCodec<V> values, InstantSource clock) {
    requireNonNull(clock, "clock");
    return new Schema<>(
        new Label(MapKind.EXPIRING, keys.name(), values.name()),
        (schema, backing) -> new ExpiringMap<>(schema, backing, keys, values, clock));
  }

  /**
   * Returns a loader of entries into the expiring map of that name. To its rule for duplicates, an
   * expired entry is there until it is {@linkplain #reclaim reclaimed}.
   *
   * @throws IllegalArgumentException if the map is of another kind, or remembers other codecs
   */
  public static <K, V> Loader<K, Expiring<V>> loader(
      Schema<ExpiringMap<K, V>> schema, Store store, String name) {
    ExpiringMap<K, V> encoder = schema.encoder();
    return new Loader<>(
        schema.bulkLoader(store, name),
        (key, entry) -> encoder.encode(key),
        entry -> encoder.join(Deadlines.of(entry.deadline()), entry.value()));
  }

  /** Returns the value of a key, or null. */
  public @Nullable V get(K key) {
    Expiring<V> entry = getWithDeadline(key);
    return entry == null ? null : entry.value();
  }

  /** Returns the value of a key with its deadline, or null. */
  public @Nullable Expiring<V> getWithDeadline(K key) {
    byte[] stored = map.get(encode(key));
    return stored != null && isLive(stored) ? decode(stored) : null;
  }

  /** Returns whether the key has a value. */
  public boolean containsKey(K key) {
    byte[] stored = map.get(encode(key));
    return stored != null && isLive(stored);
  }

  /**
   * Sets a key for a time from now, without reading.
   *
   * @throws IllegalArgumentException if the time is not positive
   */
  public void put(K key, V value, Duration timeToLive) {
    set(key, join(Deadlines.after(clock.instant(), timeToLive), value));
  }

  /** Sets a key until a deadline, without reading. With {@link Instant#MAX} it never expires. */
  public void put(K key, V value, Instant deadline) {
    set(key, join(Deadlines.of(deadline), value));
  }

  /**
   * Atomically sets a key for a time from now, unless it has a value, and returns whether it did.
   *
   * @throws IllegalArgumentException if the time is not positive
   */
  public boolean putIfAbsent(K key, V value, Duration timeToLive) {
    byte[] encoded = encode(key);
    byte[] update = join(Deadlines.after(clock.instant(), timeToLive), value);
    while (true) {
      byte[] stored = map.get(encoded);
      if (stored != null && isLive(stored)) {
        return false;
      } else if (swap(encoded, stored, update)) {
        return true;
      }
    }
  }

  /**
   * Atomically lets a key's value live for a time from now, and returns whether it had one.
   *
   * @throws IllegalArgumentException if the time is not positive
   */
  public boolean renew(K key, Duration timeToLive) {
    byte[] encoded = encode(key);
    long deadline = Deadlines.after(clock.instant(), timeToLive);
    while (true) {
      byte[] stored = map.get(encoded);
      if (stored == null || !isLive(stored)) {
        return false;
      } else if (swap(encoded, stored, Deadlines.join(deadline, Deadlines.value(stored)))) {
        return true;
      }
    }
  }

  /** Removes a key, and returns whether it had a value. */
  public boolean remove(K key) {
    byte[] stored = map.remove(encode(key));
    return stored != null && (!Deadlines.isWellFormed(stored) || isLive(stored));
  }

  @Override
  public boolean isEmpty() {
    return live(KeyRange.all(), (at, stored) -> stored).findAny().isEmpty();
  }

  /** Returns the number of entries that have not expired, by walking all of them. */
  public long size() {
    return size(KeyRange.all());
  }

  /** Like {@link #size()}, for the keys in a range. */
  public long size(KeyRange<K> range) {
    return live(range, (at, stored) -> stored).count();
  }

  /** Returns the keys in a range. */
  public Stream<K> keys(KeyRange<K> range) {
    return live(range, (at, stored) -> keys.decode(at.key()));
  }

  /** Returns the entries in a range. Each is judged by the clock when the stream comes to it. */
  public Stream<Map.Entry<K, Expiring<V>>> scan(KeyRange<K> range) {
    return live(range, (at, stored) -> Map.entry(keys.decode(at.key()), decode(stored)));
  }

  /** Removes the expired entries now, as happens in the background, and returns their number. */
  public long reclaim() {
    Sweep sweep = new Sweep();
    while (!sweep.isFinished()) {
      sweep.step(backing, clock.millis());
    }
    return sweep.removed();
  }

  private <R> Stream<R> live(KeyRange<K> range, BiFunction<Cursor<byte[]>, byte[], R> reader) {
    return Scans.of(
        range.select(map, keys, identity()),
        range,
        at -> {
          byte[] stored = at.value();
          return isLive(stored) ? reader.apply(at, stored) : null;
        });
  }

  private boolean isLive(byte[] stored) {
    return Deadlines.deadline(stored) > clock.millis();
  }

  private void set(K key, byte[] stored) {
    map.set(encode(key), stored);
    writes.increment();
  }

  private boolean swap(byte[] key, byte @Nullable [] expected, byte[] update) {
    boolean isSwapped = map.compareAndSet(key, expected, update);
    writes.increment();
    return isSwapped;
  }

  private Expiring<V> decode(byte[] stored) {
    Instant deadline = Deadlines.toInstant(Deadlines.deadline(stored));
    return new Expiring<>(values.decode(Deadlines.value(stored)), deadline);
  }

  private byte[] join(long deadline, V value) {
    return Deadlines.join(deadline, values.encode(requireNonNull(value, "value")));
  }

  private byte[] encode(K key) {
    return keys.encode(requireNonNull(key, "key"));
  }
}
