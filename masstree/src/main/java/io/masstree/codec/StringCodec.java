package io.masstree.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;

/** Writes each char on its own in the manner of UTF-8, so that the bytes sort as the chars do. */
public final class StringCodec extends NamedCodec<String> {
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
    String key = Unicode.isAscii(bytes) ? Unicode.decodeAscii(bytes) : Unicode.decodeChars(bytes);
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
