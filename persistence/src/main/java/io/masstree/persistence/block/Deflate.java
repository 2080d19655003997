package io.masstree.persistence.block;

import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/** Raw Deflate streams, through the JDK's zlib. */
final class Deflate implements Codec.Encoder {
  private final Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);

  @Override
  public int encode(byte[] in, int from, int length, byte[] out, int to) {
    deflater.reset();
    deflater.setInput(in, from, length);
    deflater.finish();
    int written = deflater.deflate(out, to, length);
    return deflater.finished() ? written : length;
  }

  @Override
  public void close() {
    deflater.end();
  }

  /** Decodes exactly {@code outLength} bytes. Malformed input throws, and may spoil {@code out}. */
  static void decode(byte[] in, int from, int length, byte[] out, int to, int outLength) {
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(in, from, length);
      ByteReader.require(inflater.inflate(out, to, outLength) == outLength);
    } catch (DataFormatException e) {
      ByteReader.require(false);
    } finally {
      inflater.end();
    }
  }
}
