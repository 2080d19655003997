package io.masstree.codec;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.masstree.KeyCodec;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Timeout;

/**
 * The fuzzer of the key codecs. An input names a codec, nested to any shape, and gives two byte
 * strings. Each must be refused, or be the one encoding of its key, and sort as that key does.
 */
@Timeout(30)
class CodecFuzzer {
  private static final List<KeyCodec<?>> PLAIN =
      List.of(
          KeyCodec.strings(),
          KeyCodec.utf8(),
          KeyCodec.bytes(),
          KeyCodec.ints(),
          KeyCodec.longs(),
          KeyCodec.doubles(),
          KeyCodec.uuids(),
          KeyCodec.instants(),
          KeyCodec.localDates(),
          KeyCodec.bigIntegers(),
          KeyCodec.bigDecimals(),
          KeyCodec.bigDecimals(2),
          KeyCodec.inetAddresses(),
          KeyCodec.enums(DayOfWeek.class),
          KeyCodec.enumNames(DayOfWeek.class));
  private static final int MAX_DEPTH = 4;

  @FuzzTest
  void keys(byte[] input) {
    probe(input);
  }

  /** Returns how many of the two byte strings were keys. */
  static int probe(byte[] input) {
    ByteBuffer in = ByteBuffer.wrap(input);
    KeyCodec<?> codec = anyCodec(in, 0);
    int length = below(in, 256);
    byte[] left = take(in, Math.min(length, in.remaining()));
    byte[] right = take(in, in.remaining());
    probeText(left);
    probeNumber(right, length);
    return probe(codec, left, right);
  }

  private static <K> int probe(KeyCodec<K> codec, byte[] left, byte[] right) {
    Optional<K> first = decode(codec, left);
    Optional<K> second = decode(codec, right);
    if (first.isPresent() && second.isPresent()) {
      int order = Integer.signum(Arrays.compareUnsigned(left, right));
      require(
          Integer.signum(codec.comparator().compare(first.get(), second.get())) == order, codec);
      require(Objects.deepEquals(first.get(), second.get()) == (order == 0), codec);
    }
    return (first.isPresent() ? 1 : 0) + (second.isPresent() ? 1 : 0);
  }

  private static <K> Optional<K> decode(KeyCodec<K> codec, byte[] bytes) {
    K key;
    try {
      key = codec.decode(bytes.clone());
    } catch (IllegalArgumentException refused) {
      return Optional.empty();
    }
    require(Arrays.equals(codec.encode(key), bytes), codec);
    require(Arrays.equals(codec.encodeBound(key), bytes), codec);
    return Optional.of(key);
  }

  /** Goes the other way, from any chars, which include lone surrogates. */
  private static void probeText(byte[] chars) {
    String text = ByteBuffer.wrap(chars).asCharBuffer().toString();
    for (KeyCodec<String> codec : List.of(KeyCodec.strings(), KeyCodec.strings().reversed())) {
      require(codec.decode(codec.encode(text)).equals(text), codec);
    }
    KeyCodec<String> utf8 = KeyCodec.utf8();
    boolean whole = text.codePoints().noneMatch(Unicode::isSurrogate);
    require(decode(utf8, utf8.encodeBound(text)).equals(Optional.of(text)) == whole, utf8);
  }

  /** Random bytes are seldom a decimal, so this goes the other way too. */
  private static void probeNumber(byte[] bits, int scale) {
    BigInteger whole = bits.length == 0 ? BigInteger.ZERO : new BigInteger(bits);
    KeyCodec<BigInteger> integers = KeyCodec.bigIntegers();
    require(integers.decode(integers.encode(whole)).equals(whole), integers);
    BigDecimal number = new BigDecimal(whole, (byte) scale);
    KeyCodec<BigDecimal> decimals = KeyCodec.bigDecimals();
    require(decimals.decode(decimals.encode(number)).compareTo(number) == 0, decimals);
  }

  private static KeyCodec<?> anyCodec(ByteBuffer in, int depth) {
    int choice = below(in, PLAIN.size() + (depth < MAX_DEPTH ? 4 : 0)) - PLAIN.size();
    if (choice <= 0) {
      return choice < 0 ? PLAIN.get(choice + PLAIN.size()) : anyCodec(in, depth + 1).reversed();
    }
    KeyCodec<?>[] fields = new KeyCodec<?>[choice];
    Arrays.setAll(fields, i -> anyCodec(in, depth + 1));
    return KeyCodec.tuples(fields);
  }

  private static int below(ByteBuffer in, int bound) {
    return in.hasRemaining() ? Byte.toUnsignedInt(in.get()) % bound : 0;
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }

  private static void require(boolean holds, KeyCodec<?> codec) {
    if (!holds) {
      throw new AssertionError("A wrong answer from " + codec);
    }
  }
}
