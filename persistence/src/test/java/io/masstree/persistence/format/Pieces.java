package io.masstree.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import net.jpountz.lz4.LZ4Factory;

/** The stored bodies of docs/format.md, by way of lz4-java and the JDK's zlib. */
public final class Pieces {
  public static final int NONE = 0;
  public static final int LZ4 = 1;
  public static final int DEFLATE = 2;
  public static final int SIZE = 262_144;

  private Pieces() {}

  /** Returns the body that all the rest of {@code stored} stands for, and notes what it meets. */
  public static byte[] expand(int compression, ByteBuffer stored, int length, Set<Feature> met) {
    assertThat(compression).isBetween(NONE, DEFLATE);
    ByteBuffer body = ByteBuffer.allocate(length);
    if (compression == NONE) {
      body.put(stored);
    }
    while (stored.hasRemaining()) {
      int pieceLength = Math.min(SIZE, body.remaining());
      byte[] piece = new byte[stored.getInt()];
      stored.get(piece);
      assertThat(piece.length).isBetween(1, pieceLength);
      if (body.position() > 0) {
        met.add(Feature.SEVERAL_PIECES);
      }
      if (piece.length == pieceLength) {
        met.add(Feature.PIECE_AS_IT_IS);
        body.put(piece);
      } else {
        body.put(decode(compression, piece, pieceLength));
      }
    }
    assertThat(body.remaining()).isZero();
    return body.array();
  }

  /** Returns a stored body. */
  public static byte[] compress(int compression, byte[] body) {
    if (compression == NONE) {
      return body;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int at = 0; at < body.length; at += SIZE) {
      byte[] piece = Arrays.copyOfRange(body, at, Math.min(body.length, at + SIZE));
      byte[] encoded = encode(compression, piece);
      byte[] shorter = encoded.length < piece.length ? encoded : piece;
      out.writeBytes(ByteBuffer.allocate(4).putInt(shorter.length).array());
      out.writeBytes(shorter);
    }
    return out.toByteArray();
  }

  /** Decodes one piece, which must come to exactly {@code length} bytes. */
  public static byte[] decode(int compression, byte[] encoded, int length) {
    // Without room to spare, the LZ4 decoder also holds a block to the rules for its last bytes.
    byte[] piece = new byte[length];
    int decoded =
        compression == LZ4
            ? LZ4Factory.safeInstance().safeDecompressor().decompress(encoded, piece)
            : inflate(encoded, piece);
    assertThat(decoded).isEqualTo(length);
    return piece;
  }

  /** Encodes one piece, even if that makes it longer. */
  public static byte[] encode(int compression, byte[] piece) {
    if (compression == LZ4) {
      return LZ4Factory.safeInstance().fastCompressor().compress(piece);
    }
    Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    try {
      deflater.setInput(piece);
      deflater.finish();
      byte[] encoded = new byte[2 * piece.length + 64];
      return Arrays.copyOf(encoded, deflater.deflate(encoded));
    } finally {
      deflater.end();
    }
  }

  private static int inflate(byte[] encoded, byte[] piece) {
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(encoded);
      int length = inflater.inflate(piece) + inflater.inflate(new byte[1]);
      assertThat(inflater.finished() && inflater.getRemaining() == 0).as("one stream").isTrue();
      return length;
    } catch (DataFormatException e) {
      throw new AssertionError(e);
    } finally {
      inflater.end();
    }
  }
}
