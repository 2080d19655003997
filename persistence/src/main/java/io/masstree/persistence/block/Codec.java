package io.masstree.persistence.block;

import io.masstree.persistence.Compression;
import java.util.Objects;

/** A way to compress the pieces of a block, and the byte that names it in the frame. */
enum Codec {
  NONE(0),
  LZ4(1),
  DEFLATE(2);

  /** No codec turns a byte into more than this many. */
  static final int MAX_EXPANSION = 1100;

  /** Compresses pieces, for one thread. */
  interface Encoder extends AutoCloseable {
    /**
     * Returns the length of the output, which is void unless that is below {@code length}.
     *
     * @param out has {@link #roomFor} bytes from {@code to} on
     */
    int encode(byte[] in, int from, int length, byte[] out, int to);

    @Override
    default void close() {}
  }

  final byte code;

  Codec(int code) {
    this.code = (byte) code;
  }

  static Codec of(Compression compression) {
    return valueOf(compression.name());
  }

  /** Throws {@link IndexOutOfBoundsException} for an unknown code. */
  static Codec withCode(int code) {
    ByteReader.require(code >= NONE.code && code <= DEFLATE.code);
    return code == LZ4.code ? LZ4 : code == NONE.code ? NONE : DEFLATE;
  }

  /** Returns the most that an encoder writes for this much input. */
  static int roomFor(int length) {
    return length + length / 128 + 32;
  }

  Encoder newEncoder() {
    return this == DEFLATE ? new Deflate() : new Lz4();
  }

  /** Decodes a piece. One that has its full length was stored as it is. */
  void decode(byte[] in, int from, int length, byte[] out, int to, int outLength) {
    Objects.checkFromIndexSize(from, length, in.length);
    if (length == outLength) {
      System.arraycopy(in, from, out, to, length);
    } else if (this == LZ4) {
      Lz4.decode(in, from, length, out, to, outLength);
    } else {
      Deflate.decode(in, from, length, out, to, outLength);
    }
  }
}
