package io.masstree.codec;

import static com.google.common.testing.SerializableTester.reserialize;
import static java.lang.Integer.signum;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import io.masstree.Tuple;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks each codec and its reverse, on seeded keys, against an order defined without them. */
class CodecOrderTest {
  private static final int TRIALS = 10_000;
  private static final int[] BYTES = {0x00, 0x01, 0x02, 0x7F, 0x80, 0xED, 0xFD, 0xFE, 0xFF};
  private static final int[] CODE_POINTS = {
    0, 1, '?', 0x7F, 0x80, 0xFF, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFD, 0xFFFF, 0x10000, 0x10FFFF
  };
  private static final int[] SURROGATES = {0xD800, 0xDBFF, 0xDC00, 0xDFFF};
  private static final Comparator<String> BY_CODE_POINT =
      Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);

  private static final Comparator<InetAddress> BY_VERSION_AND_NUMBER =
      Comparator.comparing((InetAddress address) -> address instanceof Inet6Address)
          .thenComparing(address -> new BigInteger(1, address.getAddress()));

  record Case<K>(KeyCodec<K> codec, Comparator<K> order, Function<Random, K> keys) {
    Case<K> reversed() {
      return new Case<>(codec.reversed(), order.reversed(), keys);
    }

    @Override
    public String toString() {
      return codec.name();
    }
  }

  static Stream<Case<?>> cases() {
    Case<String> strings = new Case<>(KeyCodec.strings(), String::compareTo, r -> text(r, true));
    Case<Integer> ints = new Case<>(KeyCodec.ints(), Integer::compare, r -> (int) number(r));
    Case<byte[]> bytes = new Case<>(KeyCodec.bytes(), Arrays::compareUnsigned, r -> bytes(r, 4));
    Case<BigInteger> integers =
        new Case<>(KeyCodec.bigIntegers(), BigInteger::compareTo, CodecOrderTest::integer);
    Case<BigDecimal> decimals =
        new Case<>(KeyCodec.bigDecimals(), BigDecimal::compareTo, CodecOrderTest::decimal);
    Case<LocalDate> dates =
        new Case<>(KeyCodec.localDates(), LocalDate::compareTo, CodecOrderTest::date);
    Case<InetAddress> addresses =
        new Case<>(KeyCodec.inetAddresses(), BY_VERSION_AND_NUMBER, CodecOrderTest::address);
    Case<DayOfWeek> days =
        new Case<>(
            KeyCodec.enums(DayOfWeek.class), Enum::compareTo, r -> DayOfWeek.of(1 + r.nextInt(7)));
    return Stream.<Case<?>>of(
            integers,
            decimals,
            dates,
            addresses,
            days,
            new Case<>(
                KeyCodec.enumNames(DayOfWeek.class), Comparator.comparing(Enum::name), days.keys()),
            new Case<>(
                KeyCodec.bigDecimals(2), BigDecimal::compareTo, r -> new BigDecimal(integer(r), 2)),
            tuples(tuples(days.reversed(), dates), decimals.reversed()),
            tuples(addresses, integers),
            strings,
            ints,
            bytes,
            new Case<>(KeyCodec.utf8(), BY_CODE_POINT, r -> text(r, false)),
            new Case<>(KeyCodec.longs(), Long::compare, CodecOrderTest::number),
            new Case<>(KeyCodec.doubles(), Double::compare, CodecOrderTest::real),
            new Case<>(KeyCodec.uuids(), UUID::compareTo, r -> new UUID(number(r), number(r))),
            new Case<>(KeyCodec.instants(), Instant::compareTo, CodecOrderTest::instant),
            tuples(bytes, bytes),
            tuples(ints, strings.reversed()),
            tuples(tuples(bytes.reversed(), ints.reversed()), bytes))
        .flatMap(forward -> Stream.of(forward, forward.reversed()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  <K> void bytesAndComparatorFollowTheOrderOfTheKeys(Case<K> test) {
    KeyCodec<K> codec = test.codec();
    Random random = new Random(1);
    for (int i = 0; i < TRIALS; i++) {
      K left = test.keys().apply(random);
      K right = test.keys().apply(random);
      int expected = signum(test.order().compare(left, right));

      assertThat(signum(Arrays.compareUnsigned(codec.encode(left), codec.encode(right))))
          .as("%s and %s", left, right)
          .isEqualTo(signum(codec.comparator().compare(left, right)))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  <K> void everyKeyComesBack(Case<K> test) {
    Random random = new Random(2);
    for (int i = 0; i < TRIALS; i++) {
      K key = test.keys().apply(random);
      byte[] bytes = test.codec().encode(key);

      assertThat(test.codec().encodeBound(key)).isEqualTo(bytes);
      assertThat(Objects.deepEquals(test.codec().decode(bytes), key)).as("%s", key).isTrue();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  <K> void damagedBytesAreRefusedUnlessTheyEncodeAnotherKey(Case<K> test) {
    Random random = new Random(3);
    for (int i = 0; i < TRIALS / 5; i++) {
      byte[] valid = test.codec().encode(test.keys().apply(random));
      byte[] damaged = Arrays.copyOf(valid, Math.max(1, valid.length + random.nextInt(3) - 1));
      damaged[random.nextInt(damaged.length)] = (byte) pick(random, BYTES);
      K key;
      try {
        key = test.codec().decode(damaged.clone());
      } catch (IllegalArgumentException refused) {
        assertThat(refused).hasMessageContaining("was not written by the codec");
        continue;
      }
      assertThat(test.codec().encode(key)).isEqualTo(damaged);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  <K> void aMapSerialisesWithItsCodec(Case<K> test) {
    Random random = new Random(6);
    ConcurrentNavigableMap<K, Integer> map = Masstree.newMap(test.codec());
    for (int i = 0; i < 20; i++) {
      map.put(test.keys().apply(random), i);
    }

    ConcurrentNavigableMap<K, Integer> copy = reserialize(map);

    assertThat(copy.equals(map)).isTrue();
    assertThat(copy.get(map.lastKey())).isEqualTo(copy.lastEntry().getValue());
  }

  @Test
  void utf8PlacesLoneSurrogatesByTheirCodePoints() {
    Random random = new Random(4);
    for (int i = 0; i < TRIALS; i++) {
      String left = text(random, true);
      String right = text(random, true);

      assertThat(signum(KeyCodec.utf8().comparator().compare(left, right)))
          .isEqualTo(signum(BY_CODE_POINT.compare(left, right)));
    }
  }

  @Test
  void leadingFieldsSelectExactlyTheTuplesThatStartWithThem() {
    Random random = new Random(5);
    KeyCodec<Tuple> codec = KeyCodec.tuples(KeyCodec.bytes(), KeyCodec.ints(), KeyCodec.bytes());
    Comparator<Tuple> order = codec.comparator();
    for (int i = 0; i < TRIALS; i++) {
      Object[] fields = {bytes(random, 2), random.nextInt(3) - 1, bytes(random, 2)};
      Object[] others = {bytes(random, 2), random.nextInt(3) - 1, bytes(random, 2)};
      int count = 1 + random.nextInt(fields.length);
      Tuple key = Tuple.of(fields);
      Tuple leading = Tuple.of(Arrays.copyOf(others, count));
      byte[] prefix = codec.encode(leading);
      int shared = Arrays.mismatch(prefix, codec.encode(key));

      assertThat(Tuple.of(Arrays.copyOf(fields, count)).equals(leading))
          .isEqualTo(shared < 0 || shared == prefix.length)
          .isEqualTo(
              order.compare(leading, key) <= 0 && order.compare(key, leading.upperBound()) < 0);
    }
  }

  @SuppressWarnings("unchecked") // Each field comes from the case that compares it.
  private static <A, B> Case<Tuple> tuples(Case<A> first, Case<B> second) {
    Comparator<Tuple> order =
        Comparator.comparing((Tuple tuple) -> (A) tuple.get(0), first.order())
            .thenComparing(
                tuple -> tuple.size() == 1 ? null : (B) tuple.get(1),
                Comparator.nullsFirst(second.order()));
    return new Case<>(
        KeyCodec.tuples(first.codec(), second.codec()),
        order,
        random -> {
          Object[] fields = {first.keys().apply(random), second.keys().apply(random)};
          return Tuple.of(Arrays.copyOf(fields, random.nextInt(4) == 0 ? 1 : 2));
        });
  }

  private static long number(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> random.nextLong();
      case 1 -> random.nextInt(5) - 2;
      case 2 -> (1L << random.nextInt(Long.SIZE)) - random.nextInt(2);
      default -> -(1L << random.nextInt(Long.SIZE));
    };
  }

  private static double real(Random random) {
    List<Double> edges =
        List.of(Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.MAX_VALUE);
    return random.nextInt(4) == 0
        ? edges.get(random.nextInt(edges.size()))
        : Double.longBitsToDouble(number(random));
  }

  private static Instant instant(Random random) {
    return switch (random.nextInt(20)) {
      case 0 -> Instant.MIN;
      case 1 -> Instant.MAX;
      default -> Instant.ofEpochSecond(number(random) >> 10, number(random) % 2_000_000_000);
    };
  }

  private static LocalDate date(Random random) {
    return switch (random.nextInt(20)) {
      case 0 -> LocalDate.MIN;
      case 1 -> LocalDate.MAX;
      default -> LocalDate.ofEpochDay(number(random) % LocalDate.MAX.toEpochDay());
    };
  }

  /** Some lie on either side of the length that needs a long header. */
  private static BigInteger integer(Random random) {
    return BigInteger.valueOf(number(random))
        .shiftLeft(random.nextInt(10) == 0 ? 990 + random.nextInt(20) : 0)
        .add(BigInteger.valueOf(random.nextInt(3) - 1));
  }

  /** Each has the scale that it will come back with. */
  private static BigDecimal decimal(Random random) {
    int scale = random.nextInt(8) == 0 ? (int) number(random) / 2 : random.nextInt(9) - 4;
    BigDecimal number = BigDecimal.valueOf(number(random), scale).stripTrailingZeros();
    return number.scale() < 0 && number.scale() >= -100 ? number.setScale(0) : number;
  }

  private static InetAddress address(Random random) {
    byte[] bytes = new byte[random.nextBoolean() ? 4 : 16];
    for (int i = random.nextInt(3); i > 0; i--) {
      bytes[random.nextInt(bytes.length)] = (byte) pick(random, BYTES);
    }
    try {
      return InetAddress.getByAddress(bytes);
    } catch (UnknownHostException wrongLength) {
      throw new AssertionError(wrongLength);
    }
  }

  private static String text(Random random, boolean loneSurrogates) {
    StringBuilder text = new StringBuilder();
    for (int left = random.nextInt(4); left > 0; left--) {
      boolean surrogate = loneSurrogates && random.nextInt(4) == 0;
      text.appendCodePoint(pick(random, surrogate ? SURROGATES : CODE_POINTS));
    }
    return text.toString();
  }

  private static byte[] bytes(Random random, int lengthBound) {
    byte[] bytes = new byte[random.nextInt(lengthBound)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) pick(random, BYTES);
    }
    return bytes;
  }

  private static int pick(Random random, int[] choices) {
    return choices[random.nextInt(choices.length)];
  }
}
