package io.masstree.persistence;

import io.masstree.KeyCodec;
import java.util.Objects;
import java.util.function.Function;

/**
 * Turns values into bytes and back, for {@link Store#map(String, KeyCodec, ValueCodec)}. Unlike a
 * {@link KeyCodec} it need not keep any order. It must be thread-safe.
 *
 * <p>A typed view takes two values for equal if they are {@code equals} or have the same bytes, so
 * the type needs no {@code equals} of its own.
 *
 * @param <V> the type of the values
 */
public interface ValueCodec<V> {
  /**
   * Returns the name that a map remembers. It must change when the encoding does, and only then.
   */
  String name();

  /** Returns the bytes of a value, or throws {@link IllegalArgumentException} if it has none. */
  byte[] encode(V value);

  /**
   * Returns the value of bytes that {@link #encode} gave. It may keep the array. If it throws, the
   * call that needed the value throws the same, and changes nothing.
   */
  V decode(byte[] bytes);

  /** Returns a codec made of two functions. */
  static <V> ValueCodec<V> of(
      String name, Function<? super V, byte[]> encoder, Function<byte[], ? extends V> decoder) {
    Objects.requireNonNull(name, "name");
    Objects.requireNonNull(encoder, "encoder");
    Objects.requireNonNull(decoder, "decoder");
    return new ValueCodec<>() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public byte[] encode(V value) {
        return encoder.apply(value);
      }

      @Override
      public V decode(byte[] bytes) {
        return decoder.apply(bytes);
      }
    };
  }

  /** Returns a codec with the name and the encoding of a key codec, as for UUIDs or tuples. */
  static <V> ValueCodec<V> of(KeyCodec<V> codec) {
    return new CanonicalCodec<>(Objects.requireNonNull(codec, "codec"));
  }

  /** Returns the codec that stores arrays as they are. */
  static ValueCodec<byte[]> bytes() {
    return of(KeyCodec.bytes());
  }

  /** Returns the codec of {@link KeyCodec#strings}, which keeps any string. */
  static ValueCodec<String> strings() {
    return of(KeyCodec.strings());
  }

  /** Returns the codec of {@link KeyCodec#utf8}, which is how the command writes text. */
  static ValueCodec<String> utf8() {
    return of(KeyCodec.utf8());
  }

  /** Returns the codec of {@link KeyCodec#longs}. */
  static ValueCodec<Long> longs() {
    return of(KeyCodec.longs());
  }

  /** Returns the codec of {@link KeyCodec#ints}. */
  static ValueCodec<Integer> ints() {
    return of(KeyCodec.ints());
  }

  /** Returns the codec of {@link KeyCodec#doubles}. */
  static ValueCodec<Double> doubles() {
    return of(KeyCodec.doubles());
  }
}
