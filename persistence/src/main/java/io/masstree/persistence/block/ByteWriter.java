package io.masstree.persistence.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Appends fields to a growing array: big-endian numbers, LEB128 varints and bytes. */
public final class ByteWriter {
  public static final int VARINT_BITS = 7;
  public static final int VARINT_MASK = 0x7F;

  private static final int MAX_VARINT_SIZE = 10;

  private byte[] bytes = new byte[64];
  private int size;

  public static int varintSize(int value) {
    return value >>> VARINT_BITS == 0 ? 1 : longVarintSize(value);
  }

  private static int longVarintSize(int value) {
    return (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(value)) / VARINT_BITS + 1;
  }

  /** Returns the backing array, which a later append may replace. */
  public byte[] array() {
    return bytes;
  }

  public int size() {
    return size;
  }

  public ByteWriter clear() {
    size = 0;
    return this;
  }

  public void removeFirst(int count) {
    size -= count;
    System.arraycopy(bytes, count, bytes, 0, size);
  }

  public ByteWriter u8(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  public ByteWriter u32(int value) {
    reserve(Integer.BYTES);
    size += Integer.BYTES;
    setU32(size - Integer.BYTES, value);
    return this;
  }

  public void setU32(int position, int value) {
    for (int i = 0; i < Integer.BYTES; i++) {
      bytes[position + i] = (byte) (value >>> (Integer.SIZE - Byte.SIZE * (i + 1)));
    }
  }

  public ByteWriter u64(long value) {
    return u32((int) (value >>> Integer.SIZE)).u32((int) value);
  }

  public ByteWriter varint(long value) {
    reserve(MAX_VARINT_SIZE);
    long rest = value;
    while ((rest & ~VARINT_MASK) != 0) {
      bytes[size++] = (byte) (rest | ~VARINT_MASK);
      rest >>>= VARINT_BITS;
    }
    bytes[size++] = (byte) rest;
    return this;
  }

  /** Appends three varints, which mostly take a byte each. */
  public ByteWriter varints(int first, int second, int third) {
    if ((first | second | third) >>> VARINT_BITS != 0) {
      return varint(first).varint(second).varint(third);
    }
    int at = skip(3);
    bytes[at] = (byte) first;
    bytes[at + 1] = (byte) second;
    bytes[at + 2] = (byte) third;
    return this;
  }

  public ByteWriter bytes(byte[] source, int from, int length) {
    reserve(length);
    System.arraycopy(source, from, bytes, size, length);
    size += length;
    return this;
  }

  /** Appends a length and the bytes. */
  public ByteWriter sized(byte[] source) {
    return varint(source.length).bytes(source, 0, source.length);
  }

  public ByteWriter string(String text) {
    return sized(text.getBytes(UTF_8));
  }

  /** Appends bytes that the caller fills in, and returns where they start. */
  public int skip(int count) {
    reserve(count);
    size += count;
    return size - count;
  }

  /** Takes back what lies beyond {@code newSize}. */
  public void cutTo(int newSize) {
    size = newSize;
  }

  private void reserve(int count) {
    if (count > bytes.length - size) {
      grow(count);
    }
  }

  private void grow(int count) {
    bytes = Arrays.copyOf(bytes, Math.max(size + count, bytes.length * 2));
  }
}
