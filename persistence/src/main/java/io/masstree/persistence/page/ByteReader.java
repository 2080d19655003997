package io.masstree.persistence.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** Reads fields from an array. Malformed input throws {@link IndexOutOfBoundsException}. */
final class ByteReader {
  private final byte[] bytes;
  private int position;

  ByteReader(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  int position() {
    return position;
  }

  void moveTo(int position) {
    this.position = position;
  }

  int u8() {
    return bytes[position++] & 0xFF;
  }

  int u32() {
    return u8() << 24 | u8() << 16 | u8() << 8 | u8();
  }

  long u64() {
    return (long) u32() << Integer.SIZE | Integer.toUnsignedLong(u32());
  }

  long varlong() {
    long value = 0;
    for (int shift = 0; ; shift += ByteWriter.VARINT_BITS) {
      byte next = bytes[position++];
      value |= (long) (next & ByteWriter.VARINT_MASK) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  int varint() {
    byte first = bytes[position];
    if (first >= 0) {
      position++;
      return first;
    }
    return (int) Objects.checkIndex(varlong(), Integer.MAX_VALUE + 1L);
  }

  /** Reads a length and that many bytes. */
  byte[] sized() {
    int length = varint();
    int from = Objects.checkFromIndexSize(position, length, bytes.length);
    position += length;
    return Arrays.copyOfRange(bytes, from, position);
  }

  String string() {
    return new String(sized(), UTF_8);
  }
}
