package io.masstree.codec;

import io.masstree.OrderedMap;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A number as 0.<i>digits</i> × 10<sup><i>exponent</i></sup>, with no zero at either end of the
 * digits. The scale is not written, so numbers that compare as equal are one key.
 *
 * <p>Zero is the byte 80. A positive number is 81, the exponent as a {@linkplain BigIntegerCodec
 * big integer}, each pair of digits plus one in a byte, and 00. A negative number has every bit
 * inverted.
 */
public final class BigDecimalCodec extends NamedCodec<BigDecimal> {
  public static final BigDecimalCodec INSTANCE = new BigDecimalCodec("bigDecimals", null);
  private static final long serialVersionUID = 1L;

  private static final byte ZERO = (byte) 0x80;
  private static final byte POSITIVE = (byte) 0x81;

  /** A whole number comes back with scale 0 unless that takes more zeros, as 1E+999999 would. */
  private static final int MAX_ZEROS_SPELLED_OUT = 100;

  /** A fixed scale makes a long number of a short key, so it gets the limit of the longest key. */
  private static final int MAX_SCALED_DIGITS = 2 * OrderedMap.MAX_KEY_LENGTH;

  /** The scale that keys come back with, or null for the least that is not negative. */
  private final @Nullable Integer fixedScale;

  private BigDecimalCodec(String name, @Nullable Integer fixedScale) {
    super(name);
    this.fixedScale = fixedScale;
  }

  /** Returns the codec whose keys all come back with {@code scale}. */
  public static BigDecimalCodec withScale(int scale) {
    if (Math.abs((long) scale) > OrderedMap.MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "A scale is at most %s from zero, but this is %s"
              .formatted(OrderedMap.MAX_KEY_LENGTH, scale));
    }
    return new BigDecimalCodec("bigDecimals(" + scale + ")", scale);
  }

  @Override
  public byte[] encode(BigDecimal key) {
    Normalized number = Normalized.of(key);
    if (!holds(number)) {
      throw new IllegalArgumentException("%s cannot hold %s exactly".formatted(name(), key));
    }
    return number.encode();
  }

  @Override
  public byte[] encodeBound(BigDecimal key) {
    return Normalized.of(key).encode();
  }

  @Override
  public BigDecimal decode(byte[] bytes) {
    Normalized number = Normalized.read(bytes);
    if (number == null || !holds(number) || !Arrays.equals(number.encode(), bytes)) {
      throw undecodable(bytes);
    }
    BigDecimal key = number.toBigDecimal();
    if (fixedScale != null) {
      return key.setScale(fixedScale);
    }
    return key.scale() < 0 && key.scale() >= -MAX_ZEROS_SPELLED_OUT ? key.setScale(0) : key;
  }

  private boolean holds(Normalized number) {
    long scale = number.scale();
    if (fixedScale == null || number.signum() == 0) {
      return scale == (int) scale;
    }
    return scale <= fixedScale && number.exponent() + fixedScale <= MAX_SCALED_DIGITS;
  }

  @Override
  public Comparator<BigDecimal> comparator() {
    return Comparator.naturalOrder();
  }

  @Override
  boolean agreesWithEquals() {
    return false;
  }

  /** Unlike {@link BigDecimal#stripTrailingZeros}, this cannot overflow, nor take square time. */
  private record Normalized(int signum, String digits, long exponent) {
    /** Beyond every exponent that a number can have, and far from overflow. */
    private static final int MAX_EXPONENT_BITS = 40;

    static Normalized of(BigDecimal number) {
      String digits = number.unscaledValue().abs().toString();
      return of(number.signum(), digits, (long) digits.length() - number.scale());
    }

    private static Normalized of(int signum, CharSequence digits, long exponent) {
      int end = digits.length();
      while (end > 0 && digits.charAt(end - 1) == '0') {
        end--;
      }
      return end == 0
          ? new Normalized(0, "", 0)
          : new Normalized(signum, digits.subSequence(0, end).toString(), exponent);
    }

    /** Returns the one number that may have these bytes, or null. */
    static @Nullable Normalized read(byte[] bytes) {
      if (bytes.length <= 1) {
        return of(BigDecimal.ZERO);
      }
      boolean isPositive = bytes[0] == POSITIVE;
      byte[] plain = isPositive ? bytes : Bits.invert(bytes.clone());
      int start = Math.min(plain.length, 1 + BigIntegerCodec.shortLength(plain[1]));
      BigInteger exponent = BigIntegerCodec.read(Arrays.copyOfRange(plain, 1, start));
      StringBuilder digits = new StringBuilder();
      for (int i = start; i < plain.length - 1; i++) {
        int pair = Math.floorMod(plain[i] - 1, 100);
        digits.append(pair / 10).append(pair % 10);
      }
      if (exponent == null
          || exponent.bitLength() > MAX_EXPONENT_BITS
          || digits.indexOf("0") == 0) {
        return null;
      }
      return of(isPositive ? 1 : -1, digits, exponent.longValue());
    }

    long scale() {
      return digits.length() - exponent;
    }

    BigDecimal toBigDecimal() {
      if (signum == 0) {
        return BigDecimal.ZERO;
      }
      BigDecimal magnitude = new BigDecimal(new BigInteger(digits), (int) scale());
      return signum < 0 ? magnitude.negate() : magnitude;
    }

    byte[] encode() {
      if (signum == 0) {
        return new byte[] {ZERO};
      }
      byte[] header = BigIntegerCodec.INSTANCE.encode(BigInteger.valueOf(exponent));
      int pairs = (digits.length() + 1) / 2;
      ByteBuffer bytes =
          ByteBuffer.allocate(1 + header.length + pairs + 1).put(POSITIVE).put(header);
      for (int i = 0; i < digits.length(); i += 2) {
        bytes.put((byte) (10 * digit(i) + digit(i + 1) + 1));
      }
      return signum < 0 ? Bits.invert(bytes.array()) : bytes.array();
    }

    private int digit(int index) {
      return index < digits.length() ? digits.charAt(index) - '0' : 0;
    }
  }
}
