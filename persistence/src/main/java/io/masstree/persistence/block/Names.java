package io.masstree.persistence.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Objects;

/** The rule for the names of maps and of codecs. */
public final class Names {
  private static final int MAX_LENGTH = 255;

  private Names() {}

  /** Returns whether {@code stored} is the UTF-8 of a name that {@link #check} accepts. */
  public static boolean isName(byte[] stored) {
    String name = new String(stored, UTF_8);
    try {
      return Arrays.equals(check("name", name).getBytes(UTF_8), stored);
    } catch (IllegalArgumentException unfit) {
      return false;
    }
  }

  /** Returns {@code name}, or throws if it is not fit to be stored and shown on one line. */
  public static String check(String what, String name) {
    int length = Objects.requireNonNull(name, what).getBytes(UTF_8).length;
    if (length == 0 || length > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "a " + what + " has 1 to " + MAX_LENGTH + " bytes in UTF-8, not " + length);
    }
    for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      int character = name.codePointAt(i);
      if (Character.isISOControl(character)
          || Character.getType(character) == Character.SURROGATE) {
        throw new IllegalArgumentException(
            "a %s may not hold the character U+%04X".formatted(what, character));
      }
    }
    return name;
  }
}
