package io.masstree.cli.format;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Splits bytes into lines at LF, CRLF, CR and CR CR LF. It looks at eight bytes at a time and hands
 * out windows on its buffer, so a line of plain ASCII is neither decoded nor copied.
 */
final class LineReader {
  /** Sees the start of a long line each time the buffer must grow, and may refuse it. */
  interface Guard {
    void check(long line, Span start) throws IOException;
  }

  private static final int INITIAL_BYTES = 128 << 10;
  private static final int LONGEST_LINE_END = 3;
  private static final byte DOS_END_OF_FILE = 0x1A;
  private static final long HIGH_BITS = 0x8080808080808080L;
  private static final long FIRST_AFTER_CR = 0x0E0E0E0E0E0E0E0EL;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final Source source;
  private final InputStream in;
  private final int limit;
  private final Guard guard;
  private final Span line = new Span();
  private byte[] buffer = new byte[INITIAL_BYTES];
  private int start;
  private int end;
  private boolean drained;
  private long number;
  private boolean plain;

  LineReader(Source source, InputStream in, int limit, Guard guard) {
    this.source = source;
    this.in = in;
    this.limit = limit;
    this.guard = guard;
  }

  /** Moves to the next line, and returns whether there is one. */
  boolean next() throws IOException {
    plain = true;
    int at = findLineEnd(start);
    while (end - at < LONGEST_LINE_END && !drained) {
      int scanned = at - start;
      fill();
      at = findLineEnd(start + scanned);
    }
    if (start == end || (start + 1 == end && buffer[start] == DOS_END_OF_FILE)) {
      return false;
    }
    number++;
    line.set(buffer, start, at);
    start = at + lineEndLength(at);
    return true;
  }

  /** Returns the line without its end. The caller may change the span and its bytes. */
  Span line() {
    return line;
  }

  /** Returns the line, having checked that it is valid text. */
  Span text() {
    if (!plain) {
      source.checkText(number, line);
    }
    return line;
  }

  long number() {
    return number;
  }

  boolean hasTab() {
    return !plain && line.find('\t', line.from) < line.to;
  }

  private int findLineEnd(int from) {
    int at = findUnusual(from);
    while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
      plain = false;
      at = findUnusual(at + 1);
    }
    return at;
  }

  /** Finds the next byte that is not ASCII, or is a control character up to CR. */
  private int findUnusual(int from) {
    byte[] bytes = buffer;
    int at = from;
    for (; at <= end - Long.BYTES; at += Long.BYTES) {
      long word = (long) WORDS.get(bytes, at);
      long unusual = (word | (word - FIRST_AFTER_CR)) & HIGH_BITS;
      if (unusual != 0) {
        return at + Long.numberOfTrailingZeros(unusual) / Byte.SIZE;
      }
    }
    while (at < end && bytes[at] > '\r') {
      at++;
    }
    return at;
  }

  private int lineEndLength(int at) {
    if (at == end) {
      return 0;
    } else if (buffer[at] == '\n') {
      return 1;
    } else if (holds(at + 1, '\n')) {
      return 2;
    }
    return holds(at + 1, '\r') && holds(at + 2, '\n') ? LONGEST_LINE_END : 1;
  }

  private boolean holds(int at, char wanted) {
    return at < end && buffer[at] == wanted;
  }

  private void fill() throws IOException {
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, end - start);
      end -= start;
      start = 0;
    } else if (end == buffer.length) {
      grow();
    }
    int count = in.read(buffer, end, Math.min(buffer.length - end, INITIAL_BYTES));
    drained = count < 0;
    end += Math.max(count, 0);
  }

  private void grow() throws IOException {
    guard.check(number + 1, line.set(buffer, 0, end - LONGEST_LINE_END));
    if (buffer.length >= limit) {
      throw source.error(number + 1, Limits.rowTooLong(limit));
    }
    buffer = Arrays.copyOf(buffer, (int) Math.min(2L * buffer.length, limit));
  }
}
