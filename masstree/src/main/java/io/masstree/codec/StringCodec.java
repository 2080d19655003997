package io.masstree.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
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
    return Unicode.hasSurrogate(key) ? Unicode.encode(key.chars()) : key.getBytes(UTF_8);
  }

  @Override
  public String decode(byte[] bytes) {
    String key = new String(bytes, UTF_8);
    boolean plain = key.indexOf(Unicode.REPLACEMENT) < 0 && !Unicode.hasSurrogate(key);
    return plain ? key : decodeWithSurrogates(bytes);
  }

  private String decodeWithSurrogates(byte[] bytes) {
    String key = Unicode.decodeChars(bytes);
    if (!Arrays.equals(encode(key), bytes)) {
      throw undecodable(bytes);
    }
    return key;
  }

  @Override
  public Comparator<String> comparator() {
    return Comparator.naturalOrder();
  }
}
