package io.masstree.codec;

import io.masstree.KeyCodec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Ends an encoding with a zero byte, so that none is a prefix of another and the order is kept.
 *
 * <p>Where the width varies, the zero must be the only one: 00 is written as 01 01, and 01 as 01
 * 02.
 */
final class Framing {
  private static final byte END = 0;
  private static final byte ESCAPE = 1;

  private Framing() {}

  /** Returns the frame of {@code content}, which {@code codec} wrote, in a new array. */
  static byte[] frame(KeyCodec<?> codec, byte[] content) {
    if (codec instanceof FixedWidthCodec<?>) {
      return Arrays.copyOf(content, content.length + 1);
    }
    int escapes = 0;
    for (byte value : content) {
      escapes += needsEscape(value) ? 1 : 0;
    }
    byte[] frame = new byte[content.length + escapes + 1];
    int position = 0;
    for (byte value : content) {
      if (needsEscape(value)) {
        frame[position++] = ESCAPE;
        frame[position++] = (byte) (value + 1);
      } else {
        frame[position++] = value;
      }
    }
    return frame;
  }

  /** Moves the end of the last frame in {@code bytes} just above all that may follow the frame. */
  static void raiseEnd(byte[] bytes) {
    bytes[bytes.length - 1] = END + 1;
  }

  /** Returns the index of the byte that ends the frame at {@code start}, or -1 if none does. */
  static int end(KeyCodec<?> codec, byte[] bytes, int start) {
    if (codec instanceof FixedWidthCodec<?> fixed) {
      int end = start + fixed.width();
      return end < bytes.length && bytes[end] == END ? end : -1;
    }
    for (int i = start; i < bytes.length; i++) {
      if (bytes[i] == END) {
        return i;
      }
    }
    return -1;
  }

  /** Returns the content of a frame, given its {@link #end}, or null if it is malformed. */
  static byte @Nullable [] content(KeyCodec<?> codec, byte[] bytes, int start, int end) {
    if (end < 0) {
      return null;
    }
    return codec instanceof FixedWidthCodec<?>
        ? Arrays.copyOfRange(bytes, start, end)
        : unescape(bytes, start, end);
  }

  private static byte @Nullable [] unescape(byte[] bytes, int start, int end) {
    byte[] content = new byte[end - start];
    int length = 0;
    int position = start;
    while (position < end) {
      byte value = bytes[position++];
      if (value == ESCAPE) {
        value = (byte) (bytes[position++] - 1);
        if (!needsEscape(value)) {
          return null;
        }
      }
      content[length++] = value;
    }
    return length == content.length ? content : Arrays.copyOf(content, length);
  }

  private static boolean needsEscape(byte value) {
    return value == END || value == ESCAPE;
  }
}
