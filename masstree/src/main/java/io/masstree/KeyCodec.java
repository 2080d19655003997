package io.masstree;

import io.masstree.codec.BigDecimalCodec;
import io.masstree.codec.BigIntegerCodec;
import io.masstree.codec.BytesCodec;
import io.masstree.codec.EncodedOrder;
import io.masstree.codec.EnumCodec;
import io.masstree.codec.EnumNameCodec;
import io.masstree.codec.FixedWidthCodecs;
import io.masstree.codec.InetAddressCodec;
import io.masstree.codec.ReversedCodec;
import io.masstree.codec.StringCodec;
import io.masstree.codec.TupleCodec;
import io.masstree.codec.Utf8Codec;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;

/**
 * Turns keys into bytes whose unsigned order is the order of the keys, and back.
 *
 * <p>To write your own, implement {@link #name}, {@link #encode} and {@link #decode}. A codec must
 * be thread-safe, and must give different keys different bytes. Make it {@link
 * java.io.Serializable} if its views are to be serialised, as all the codecs here are.
 *
 * @param <K> the type of the keys
 */
public interface KeyCodec<K> {
  /**
   * Returns the name of the encoding. A store remembers it and refuses a codec of another name, so
   * the name must change when the encoding does, and only then.
   */
  String name();

  /**
   * Returns the bytes of {@code key}. The caller must not change them.
   *
   * @throws IllegalArgumentException if the key has no encoding; a view then refuses to store the
   *     key, and finds nothing when asked for it
   */
  byte[] encode(K key);

  /**
   * Returns the key that {@code bytes} encode. The key may keep the array.
   *
   * @throws IllegalArgumentException if no key has this encoding
   */
  K decode(byte[] bytes);

  /**
   * Returns bytes that sort where {@code key} does, for navigation and the bounds of sub-maps. This
   * is {@link #encode}, unless overridden to give a place also to the keys which that refuses.
   */
  default byte[] encodeBound(K key) {
    return encode(key);
  }

  /**
   * Returns the order of the keys, which is the unsigned order of their bytes. If it is {@link
   * Comparator#naturalOrder}, a view reports a null comparator, as the JDK's maps do.
   */
  default Comparator<K> comparator() {
    return new EncodedOrder<>(this);
  }

  /** Returns a codec for the same keys in the opposite order. */
  default KeyCodec<K> reversed() {
    return ReversedCodec.of(this);
  }

  /**
   * Returns the codec for all strings, in the order of {@link String#compareTo}. The bytes are
   * UTF-8, except that each surrogate, paired or not, takes three bytes of its own.
   */
  static KeyCodec<String> strings() {
    return StringCodec.INSTANCE;
  }

  /**
   * Returns the codec for strings as UTF-8, in the order of their code points. It refuses a string
   * with a lone surrogate.
   */
  static KeyCodec<String> utf8() {
    return Utf8Codec.INSTANCE;
  }

  /** Returns the codec for longs in their natural order, in 8 bytes. */
  static KeyCodec<Long> longs() {
    return FixedWidthCodecs.Longs.INSTANCE;
  }

  /** Returns the codec for ints in their natural order, in 4 bytes. */
  static KeyCodec<Integer> ints() {
    return FixedWidthCodecs.Ints.INSTANCE;
  }

  /**
   * Returns the codec for doubles in the order of {@link Double#compare}, in 8 bytes: -0.0 is below
   * 0.0, and every NaN is the same key, above infinity.
   */
  static KeyCodec<Double> doubles() {
    return FixedWidthCodecs.Doubles.INSTANCE;
  }

  /**
   * Returns the codec for UUIDs in the order of {@link UUID#compareTo}, in 16 bytes. That order
   * compares the two halves as signed numbers, so it is not the order of the UUIDs' text.
   */
  static KeyCodec<UUID> uuids() {
    return FixedWidthCodecs.Uuids.INSTANCE;
  }

  /** Returns the codec for instants in the order of time, to the nanosecond, in 12 bytes. */
  static KeyCodec<Instant> instants() {
    return FixedWidthCodecs.Instants.INSTANCE;
  }

  /** Returns the codec for dates in the order of time, in 8 bytes. */
  static KeyCodec<LocalDate> localDates() {
    return FixedWidthCodecs.LocalDates.INSTANCE;
  }

  /** Returns the codec for big integers in their natural order. */
  static KeyCodec<BigInteger> bigIntegers() {
    return BigIntegerCodec.INSTANCE;
  }

  /**
   * Returns the codec for decimals in the order of {@link BigDecimal#compareTo}. As in the JDK's
   * sorted maps, 2.5 and 2.50 are one key. The scale is not kept: a key comes back with no zeros at
   * the end of its fraction, and a whole number with scale 0, unless it ends in over 100 zeros.
   */
  static KeyCodec<BigDecimal> bigDecimals() {
    return BigDecimalCodec.INSTANCE;
  }

  /**
   * Like {@link #bigDecimals()}, but every key comes back with {@code scale}, as prices should. It
   * refuses a key that it would have to round.
   *
   * @throws IllegalArgumentException if the scale is more than 65,535 from zero
   */
  static KeyCodec<BigDecimal> bigDecimals(int scale) {
    return BigDecimalCodec.withScale(scale);
  }

  /**
   * Returns the codec for IP addresses: IPv4 before IPv6, and each in numeric order. It keeps no
   * host name and no scope, and never looks a name up.
   */
  static KeyCodec<InetAddress> inetAddresses() {
    return InetAddressCodec.INSTANCE;
  }

  /**
   * Returns the codec for an enum's constants in their declared order, in 6 bytes.
   *
   * <p>Stored keys stay valid when the enum gains constants at its end. The key of a constant that
   * has been moved, renamed or removed is not found and does not decode; it is never taken for
   * another constant. The codec's name holds the enum's simple name.
   */
  static <E extends Enum<E>> KeyCodec<E> enums(Class<E> type) {
    return new EnumCodec<>(type);
  }

  /**
   * Returns the codec for an enum's constants in the order of their names. Stored keys stay valid
   * wherever constants are added or moved. The codec's name holds the enum's simple name.
   */
  static <E extends Enum<E>> KeyCodec<E> enumNames(Class<E> type) {
    return new EnumNameCodec<>(type);
  }

  /** Returns the codec that leaves byte arrays as they are, in unsigned order. */
  static KeyCodec<byte[]> bytes() {
    return BytesCodec.INSTANCE;
  }

  /**
   * Returns a codec for tuples, ordered by their first field, then their second, and so on.
   *
   * <p>A tuple may leave out trailing fields. Its bytes are then a prefix of the bytes of exactly
   * the tuples that start with its fields, so either of these scans by leading fields:
   *
   * <pre>{@code
   * map.subMap(leading, leading.upperBound())
   * tree.prefix(codec.encode(leading))
   * }</pre>
   *
   * @param fields the codec of each field
   * @throws IllegalArgumentException if there are no fields
   */
  static KeyCodec<Tuple> tuples(KeyCodec<?>... fields) {
    return new TupleCodec(List.of(fields));
  }
}
