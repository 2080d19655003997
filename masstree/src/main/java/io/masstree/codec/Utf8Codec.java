package io.masstree.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Strict UTF-8. As a bound, a lone surrogate sorts as the code point of its number would. */
public final class Utf8Codec extends NamedCodec<String> implements BufferDecoder<String> {
  public static final Utf8Codec INSTANCE = new Utf8Codec();
  private static final long serialVersionUID = 1L;

  private Utf8Codec() {
    super("utf8");
  }

  @Override
  public byte[] encode(String key) {
    int index = indexOfLoneSurrogate(key);
    if (index >= 0) {
      throw new IllegalArgumentException(
          "UTF-8 cannot encode the lone surrogate U+%04X at index %s; KeyCodec.strings() can"
              .formatted((int) key.charAt(index), index));
    }
    return key.getBytes(UTF_8);
  }

  @Override
  public byte[] encodeBound(String key) {
    return indexOfLoneSurrogate(key) < 0 ? key.getBytes(UTF_8) : Unicode.encodeCodePoints(key);
  }

  @Override
  public String decode(byte[] bytes) {
    String key = new String(bytes, UTF_8);
    if (key.indexOf(Unicode.REPLACEMENT) >= 0 && !Arrays.equals(key.getBytes(UTF_8), bytes)) {
      throw undecodable(bytes);
    }
    return key;
  }

  @Override
  public String decode(byte[] buffer, int length) {
    return Unicode.isAscii(buffer, length)
        ? Unicode.decodeAscii(buffer, length)
        : decode(Arrays.copyOf(buffer, length));
  }

  private static int indexOfLoneSurrogate(String key) {
    if (!Unicode.hasSurrogate(key)) {
      return -1;
    }
    int index = 0;
    while (index < key.length()) {
      int codePoint = key.codePointAt(index);
      if (Unicode.isSurrogate(codePoint)) {
        return index;
      }
      index += Character.charCount(codePoint);
    }
    return -1;
  }
}
