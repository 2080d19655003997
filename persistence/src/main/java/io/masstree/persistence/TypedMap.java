package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A store's map with its values decoded. The views of {@link OrderedMap} decode the keys. */
final class TypedMap<V> implements OrderedMap<V> {
  private final OrderedMap<byte[]> raw;
  private final ValueCodec<V> codec;

  TypedMap(OrderedMap<byte[]> raw, ValueCodec<V> codec) {
    this.raw = raw;
    this.codec = codec;
  }

  @Override
  public @Nullable V get(byte[] key) {
    return decode(raw.get(key));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    return decode(raw.put(key, encode(value)));
  }

  @Override
  public @Nullable V remove(byte[] key) {
    return decode(raw.remove(key));
  }

  @Override
  public void set(byte[] key, V value) {
    raw.set(key, encode(value));
  }

  @Override
  public void delete(byte[] key) {
    raw.delete(key);
  }

  /** Compares decoded values first, as a codec need not give equal values the same bytes. */
  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    byte[] present = raw.get(key);
    return matches(present, expected) && raw.compareAndSet(key, present, encodeOrNull(update));
  }

  private boolean matches(byte @Nullable [] present, @Nullable V expected) {
    if (present == null || expected == null) {
      return present == null && expected == null;
    }
    V decoded = codec.decode(present.clone());
    return Objects.deepEquals(decoded, expected)
        || Arrays.equals(encode(decoded), encode(expected));
  }

  /** Works on bytes, so that a function may change the old value and return it. */
  @Override
  public @Nullable V compute(byte[] key, UnaryOperator<@Nullable V> function) {
    return decode(
        raw.compute(
            key, old -> encodeOrNull(function.apply(old == null ? null : decode(old.clone())))));
  }

  @Override
  public long size() {
    return raw.size();
  }

  @Override
  public boolean isReadOnly() {
    return raw.isReadOnly();
  }

  @Override
  public boolean containsKey(byte[] key) {
    return raw.containsKey(key);
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    return raw.removeRange(from, to);
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends V> values) {
    raw.putAll(keys, values.stream().map(this::encode).toList());
  }

  @Override
  public Cursor<V> cursor() {
    return new TypedCursor(raw.cursor());
  }

  private byte[] encode(V value) {
    return codec.encode(Objects.requireNonNull(value, "value"));
  }

  private byte @Nullable [] encodeOrNull(@Nullable V value) {
    return value == null ? null : encode(value);
  }

  private @Nullable V decode(byte @Nullable [] bytes) {
    return bytes == null ? null : codec.decode(bytes);
  }

  private final class TypedCursor implements Cursor<V> {
    private final Cursor<byte[]> cursor;

    TypedCursor(Cursor<byte[]> cursor) {
      this.cursor = cursor;
    }

    @Override
    public boolean first() {
      return cursor.first();
    }

    @Override
    public boolean last() {
      return cursor.last();
    }

    @Override
    public boolean next() {
      return cursor.next();
    }

    @Override
    public boolean previous() {
      return cursor.previous();
    }

    @Override
    public boolean seek(byte[] key) {
      return cursor.seek(key);
    }

    @Override
    public boolean seekFloor(byte[] key) {
      return cursor.seekFloor(key);
    }

    @Override
    public boolean seekHigher(byte[] key) {
      return cursor.seekHigher(key);
    }

    @Override
    public boolean seekLower(byte[] key) {
      return cursor.seekLower(key);
    }

    @Override
    public int keyLength() {
      return cursor.keyLength();
    }

    @Override
    public int copyKey(byte[] buffer, int offset) {
      return cursor.copyKey(buffer, offset);
    }

    @Override
    public V value() {
      return codec.decode(cursor.value());
    }

    @Override
    public @Nullable V put(byte[] key, V value) {
      return decode(cursor.put(key, encode(value)));
    }

    @Override
    public @Nullable V remove() {
      return decode(cursor.remove());
    }
  }
}
