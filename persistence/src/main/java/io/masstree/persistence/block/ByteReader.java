package io.masstree.persistence.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** Reads fields from an array. Malformed input throws {@link IndexOutOfBoundsException}. */
public final class ByteReader {
  /** Bounds the numbers that only ever grow by one, so that none can be made to overflow. */
  public static final long MAX_SERIAL = 1L << 60;

  private final byte[] bytes;

  private int position;

  public ByteReader(byte[] bytes, int position) {

    this.bytes = bytes;
    this.position = position;
  }

  public static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IndexOutOfBoundsException();
    }
  }

  /** Returns the number of a map or a checkpoint, if it is in range. */
  public static long serial(long number) {
    return Objects.checkIndex(number, MAX_SERIAL);
  }

  public int position() {
    return position;
  }

  public void moveTo(int position) {
    this.position = position;
  }

  public int u8() {
    return bytes[position++] & 0xFF;
  }

  public int u32() {
    return u8() << 24 | u8() << 16 | u8() << 8 | u8();
  }

  public long u64() {
    return (long) u32() << Integer.SIZE | Integer.toUnsignedLong(u32());
  }

  public long varlong() {
    long value = 0;
    for (int shift = 0; ; shift += ByteWriter.VARINT_BITS) {
      byte next = bytes[position++];
      value |= (long) (next & ByteWriter.VARINT_MASK) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public int varint() {
    byte first = bytes[position];
    if (first >= 0) {
      position++;
      return first;
    }
    return (int) Objects.checkIndex(varlong(), Integer.MAX_VALUE + 1L);
  }

  /** Reads a length and that many bytes. */
  public byte[] sized() {
    int length = varint();
    int from = Objects.checkFromIndexSize(position, length, bytes.length);
    position += length;
    return Arrays.copyOfRange(bytes, from, position);
  }

  /** Reads the name of a map or a codec, which may be empty. */
  public String string() {
    byte[] name = sized();
    require(name.length == 0 || Names.isName(name));
    return new String(name, UTF_8);
  }
}
