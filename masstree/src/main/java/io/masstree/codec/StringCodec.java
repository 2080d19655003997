package io.masstree.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Comparator;

/** Writes each char on its own in the manner of UTF-8, so that the bytes sort as the chars do. */
public final class StringCodec extends NamedCodec<String> implements BufferDecoder<String> {
  public static final StringCodec INSTANCE = new StringCodec();
  private static final long serialVersionUID = 1L;

  private StringCodec() {
    super("strings");
  }

  @Override
  public byte[] encode(String key) {
    return Unicode.hasSurrogate(key) ? Unicode.encodeChars(key) : key.getBytes(UTF_8);
  }

  @Override
  public String decode(byte[] bytes) {
    return decode(bytes, bytes.length);
  }

  @Override
  public String decode(byte[] buffer, int length) {
    if (Unicode.isAscii(buffer, length)) {
      return Unicode.decodeAscii(buffer, length);
    }
    byte[] bytes = length == buffer.length ? buffer : Arrays.copyOf(buffer, length);
    String key = Unicode.decodeChars(bytes);
    if (key == null) {
      throw undecodable(bytes);
    }
    return key;
  }

  @Override
  public Comparator<String> comparator() {
    return Comparator.naturalOrder();
  }
}
