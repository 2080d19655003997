package io.masstree.codec;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A header with the length of the magnitude, and then the magnitude, big-endian.
 *
 * <p>The header is 80 plus the length, or FF and the length in four bytes. A negative number has
 * every bit inverted. No encoding is a prefix of another, so that reverses their order.
 */
public final class BigIntegerCodec extends NamedCodec<BigInteger> {
  public static final BigIntegerCodec INSTANCE = new BigIntegerCodec();
  private static final long serialVersionUID = 1L;

  private static final int ZERO = 0x80;
  private static final int LONG_HEADER = 0xFF;
  private static final int MAX_SHORT_LENGTH = LONG_HEADER - ZERO - 1;

  private BigIntegerCodec() {
    super("bigIntegers");
  }

  @Override
  public byte[] encode(BigInteger key) {
    byte[] magnitude = key.abs().toByteArray();
    int signBytes = magnitude[0] == 0 ? 1 : 0;
    int length = magnitude.length - signBytes;
    ByteBuffer bytes =
        length <= MAX_SHORT_LENGTH
            ? ByteBuffer.allocate(1 + length).put((byte) (ZERO + length))
            : ByteBuffer.allocate(1 + Integer.BYTES + length)
                .put((byte) LONG_HEADER)
                .putInt(length);
    bytes.put(magnitude, signBytes, length);
    return key.signum() < 0 ? Bits.invert(bytes.array()) : bytes.array();
  }

  @Override
  public BigInteger decode(byte[] bytes) {
    BigInteger key = read(bytes);
    if (key == null || !Arrays.equals(encode(key), bytes)) {
      throw undecodable(bytes);
    }
    return key;
  }

  /** Returns the length of the encoding that starts with {@code header}, if it is a short one. */
  static int shortLength(byte header) {
    return 1 + (header < 0 ? Byte.toUnsignedInt(header) - ZERO : ZERO - 1 - header);
  }

  /** Reads the number after the header, whether or not the header is right. */
  static @Nullable BigInteger read(byte[] bytes) {
    if (bytes.length == 0) {
      return null;
    }
    boolean isNegative = Byte.toUnsignedInt(bytes[0]) < ZERO;
    byte[] plain = isNegative ? Bits.invert(bytes.clone()) : bytes;
    int start = Byte.toUnsignedInt(plain[0]) == LONG_HEADER ? 1 + Integer.BYTES : 1;
    return start > plain.length
        ? null
        : new BigInteger(isNegative ? -1 : 1, plain, start, plain.length - start);
  }

  @Override
  public Comparator<BigInteger> comparator() {
    return Comparator.naturalOrder();
  }
}
