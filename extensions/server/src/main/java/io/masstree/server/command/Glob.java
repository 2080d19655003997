package io.masstree.server.command;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A pattern as Redis has them, with {@code * ? [a-z] [^a]} and backslashes.
 *
 * <p>Only the last star is ever tried again, so a match takes at most a step for each byte of the
 * key and each element of the pattern.
 */
final class Glob {
  /** The most elements that may follow the literal prefix. */
  static final int MAX_ELEMENTS = 1024;

  private static final int BYTE_VALUES = 256;

  /** The bytes that an element matches one of, or else a star. */
  private record Element(BitSet bytes, boolean isStar) {}

  private final byte[] prefix;
  private final Element[] elements;

  Glob(byte[] pattern) {
    Reader reader = new Reader(pattern);
    prefix = reader.readLiterals();
    elements = reader.readElements();
  }

  /** Returns the bytes that every match starts with. */
  byte[] prefix() {
    return prefix;
  }

  /** Returns the least key from {@code key} on that may match. */
  byte[] atLeastPrefix(byte[] key) {
    return Arrays.compareUnsigned(key, prefix) < 0 ? prefix : key;
  }

  /** Returns, for a key at or above the prefix, whether neither it nor a greater one can match. */
  boolean isPast(byte[] key) {
    return !sharesPrefix(key) || (elements.length == 0 && key.length > prefix.length);
  }

  /** Returns the most steps that reading and matching a key of that length takes. */
  long cost(int keyLength) {
    return (long) keyLength * Math.max(1, elements.length);
  }

  private boolean sharesPrefix(byte[] key) {
    return key.length >= prefix.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }

  boolean matches(byte[] key) {
    if (!sharesPrefix(key)) {
      return false;
    }
    int next = 0;
    int afterStar = -1;
    int starEnd = 0;
    for (int at = prefix.length; at < key.length; ) {
      if (next < elements.length && elements[next].isStar) {
        afterStar = ++next;
        starEnd = at;
      } else if (next < elements.length && elements[next].bytes.get(key[at] & 0xFF)) {
        next++;
        at++;
      } else if (afterStar < 0 || afterStar == elements.length) {
        return afterStar >= 0;
      } else {
        next = afterStar;
        at = ++starEnd;
      }
    }
    while (next < elements.length && elements[next].isStar) {
      next++;
    }
    return next == elements.length;
  }

  private static final class Reader {
    private final byte[] pattern;
    private int at;

    Reader(byte[] pattern) {
      this.pattern = pattern;
    }

    byte[] readLiterals() {
      ByteArrayOutputStream literals = new ByteArrayOutputStream();
      while (at < pattern.length && "*?[".indexOf(pattern[at]) < 0) {
        literals.write(readLiteral());
      }
      return literals.toByteArray();
    }

    Element[] readElements() {
      List<Element> elements = new ArrayList<>();
      while (at < pattern.length) {
        if (elements.size() == MAX_ELEMENTS) {
          throw new CommandError(
              "ERR the pattern has over " + MAX_ELEMENTS + " elements after its literal prefix");
        }
        elements.add(readElement());
      }
      return elements.toArray(Element[]::new);
    }

    private Element readElement() {
      BitSet bytes = new BitSet(BYTE_VALUES);
      boolean isStar = skip('*');
      if (isStar || skip('?')) {
        bytes.set(0, BYTE_VALUES);
      } else if (skip('[')) {
        readClass(bytes);
      } else {
        bytes.set(readLiteral());
      }
      return new Element(bytes, isStar);
    }

    /** As in Redis, a class may be left open, and a range may run backwards. */
    private void readClass(BitSet bytes) {
      boolean isNegated = skip('^');
      while (at < pattern.length && !skip(']')) {
        if (pattern[at] != '\\' && at + 2 < pattern.length && pattern[at + 1] == '-') {
          int from = pattern[at] & 0xFF;
          int to = pattern[at + 2] & 0xFF;
          bytes.set(Math.min(from, to), Math.max(from, to) + 1);
          at += 3;
        } else {
          bytes.set(readLiteral());
        }
      }
      if (isNegated) {
        bytes.flip(0, BYTE_VALUES);
      }
    }

    private int readLiteral() {
      if (pattern[at] == '\\' && at + 1 < pattern.length) {
        at++;
      }
      return pattern[at++] & 0xFF;
    }

    private boolean skip(char expected) {
      boolean isThere = at < pattern.length && pattern[at] == expected;
      if (isThere) {
        at++;
      }
      return isThere;
    }
  }
}
