package io.masstree.cli.format.unpack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/**
 * Text in another encoding, as UTF-8. Where the text is invalid, this has a byte that UTF-8 never
 * has, so that the reader which counts the lines finds the fault and names its line.
 */
final class Transcoder extends InputStream {
  private static final int CHUNK = 16 << 10;
  private static final int MOST_BYTES_PER_CHAR = 3;
  private static final byte NEVER_IN_UTF8 = (byte) 0xFF;

  private final InputStream in;
  private final CharsetDecoder decoder;
  private final boolean utf16;
  private final CharsetEncoder encoder = UTF_8.newEncoder();
  private final ByteBuffer raw = ByteBuffer.allocate(CHUNK);
  private final CharBuffer chars = CharBuffer.allocate(2 * CHUNK);
  private final ByteBuffer utf8 = ByteBuffer.allocate(2 * CHUNK * MOST_BYTES_PER_CHAR + 1).flip();
  private boolean ended;

  Transcoder(InputStream in, Charset charset) {
    this.in = in;
    this.decoder = charset.newDecoder();
    this.utf16 = charset.name().startsWith("UTF-16");
  }

  @Override
  public int read() throws IOException {
    return fill() ? utf8.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, utf8.remaining());
    utf8.get(bytes, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    while (!utf8.hasRemaining() && !ended) {
      int count = in.read(raw.array(), raw.position(), raw.remaining());
      ended = count < 0;
      raw.position(raw.position() + Math.max(count, 0)).flip();
      utf8.clear();
      while (convert()) {
        utf8.put(NEVER_IN_UTF8);
      }
      raw.compact();
      utf8.flip();
    }
    return utf8.hasRemaining();
  }

  /** Converts up to the next fault, steps over it, and returns whether there was one. */
  private boolean convert() {
    CoderResult decoded = decoder.decode(raw, chars, ended);
    chars.flip();
    while (encoder.reset().encode(chars, utf8, ended || decoded.isError()).isError()) {
      chars.get();
      utf8.put(NEVER_IN_UTF8);
    }
    chars.compact();
    if (decoded.isError()) {
      // A lone surrogate is reported with the unit after it, which may be the line's end.
      int length = utf16 ? Math.min(decoded.length(), Character.BYTES) : decoded.length();
      raw.position(raw.position() + length);
    }
    return decoded.isError();
  }
}
