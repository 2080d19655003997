package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.view.Confinable;
import io.masstree.view.MapView;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A store's map with its values decoded. The views of {@link OrderedMap} decode the keys.
 *
 * <p>A write that returns the old value decodes it first and then expects its bytes, so a value
 * that does not decode is never lost to a call that throws.
 */
final class TypedMap<V> implements OrderedMap<V> {
  private final OrderedMap<byte[]> raw;
  private final ValueCodec<V> codec;
  private final EncodedForm<V> form;
  private final boolean decodesAnything;

  TypedMap(OrderedMap<byte[]> raw, ValueCodec<V> codec) {
    this.raw = raw;
    this.codec = codec;
    this.form = new EncodedForm<>(codec);
    this.decodesAnything = codec.equals(ValueCodec.bytes());
  }

  @Override
  public <K> ConcurrentNavigableMap<K, V> asMap(KeyCodec<K> keys) {
    return MapView.of(this, keys, raw, form);
  }

  @Override
  public @Nullable V get(byte[] key) {
    return decode(raw.get(key));
  }

  @Override
  public @Nullable V put(byte[] key, V value) {
    byte[] bytes = form.encode(value);
    return decodesAnything ? decode(raw.put(key, bytes)) : exchange(key, bytes);
  }

  @Override
  public @Nullable V remove(byte[] key) {
    return decodesAnything ? decode(raw.remove(key)) : exchange(key, null);
  }

  private @Nullable V exchange(byte[] key, byte @Nullable [] update) {
    while (true) {
      byte[] present = raw.get(key);
      V previous = present == null ? null : form.decode(present);
      if (raw.compareAndSet(key, present, update)) {
        return previous;
      }
    }
  }

  @Override
  public void set(byte[] key, V value) {
    raw.set(key, form.encode(value));
  }

  @Override
  public void delete(byte[] key) {
    raw.delete(key);
  }

  @Override
  public boolean compareAndSet(byte[] key, @Nullable V expected, @Nullable V update) {
    if (expected == null) {
      return raw.compareAndSet(key, null, encodeOrNull(update));
    }
    byte[] present = raw.get(key);
    return present != null
        && form.equalTo(expected).test(present)
        && raw.compareAndSet(key, present, encodeOrNull(update));
  }

  @Override
  public @Nullable V compute(byte[] key, UnaryOperator<@Nullable V> function) {
    while (true) {
      byte[] present = raw.get(key);
      V update = function.apply(present == null ? null : form.decode(present));
      if ((present == null && update == null)
          || raw.compareAndSet(key, present, encodeOrNull(update))) {
        return update;
      }
    }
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
    raw.putAll(keys, values.stream().map(form::encode).toList());
  }

  @Override
  public Cursor<V> cursor() {
    return new TypedCursor(raw.cursor());
  }

  private byte @Nullable [] encodeOrNull(@Nullable V value) {
    return value == null ? null : form.encode(value);
  }

  private @Nullable V decode(byte @Nullable [] bytes) {
    return bytes == null ? null : codec.decode(bytes);
  }

  private final class TypedCursor implements Cursor<V>, Confinable {
    private final Cursor<byte[]> cursor;

    TypedCursor(Cursor<byte[]> cursor) {
      this.cursor = cursor;
    }

    @Override
    public void confine(byte[] from, byte @Nullable [] to) {
      if (cursor instanceof Confinable confinable) {
        confinable.confine(from, to);
      }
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
      requireDecodable(key);
      return decode(cursor.put(key, form.encode(value)));
    }

    @Override
    public @Nullable V remove() {
      requireDecodable(cursor.key());
      return decode(cursor.remove());
    }

    private void requireDecodable(byte[] key) {
      decode(raw.get(key));
    }
  }
}
