package io.masstree.server.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.OptionalLong;

/** Reads a client's bytes as numbers and words, and makes them fit to be shown. */
public final class Text {
  /** As much of an argument as Redis quotes in an error. */
  public static final int MAX_QUOTED = 128;

  private static final int MAX_DIGITS = 20;

  private Text() {}

  /** Returns the number that the bytes are the one decimal spelling of: not "+1", "01" or " 1". */
  public static OptionalLong integer(byte[] bytes) {
    if (bytes.length > MAX_DIGITS) {
      return OptionalLong.empty();
    }
    String text = new String(bytes, ISO_8859_1);
    try {
      long number = Long.parseLong(text);
      return Long.toString(number).equals(text) ? OptionalLong.of(number) : OptionalLong.empty();
    } catch (NumberFormatException notANumber) {
      return OptionalLong.empty();
    }
  }

  /** Returns the start of an argument, to be named in an error. */
  public static String quoted(byte[] bytes) {
    return quoted(bytes, MAX_QUOTED);
  }

  /** Returns up to {@code limit} bytes of an argument. */
  public static String quoted(byte[] bytes, int limit) {
    return new String(bytes, 0, Math.min(bytes.length, limit), UTF_8);
  }

  /** Returns one line that can neither end a reply early nor steer a terminal. */
  public static String printable(String text) {
    StringBuilder line = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\r' || c == '\n') {
        line.append(' ');
      } else if (Character.isISOControl(c)) {
        line.append("\\x%02x".formatted((int) c));
      } else {
        line.append(c);
      }
    }
    return line.toString();
  }
}
