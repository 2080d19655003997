package io.masstree.cli.format.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.cli.text.Span;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Splits bytes into lines at LF, CRLF, CR and CR CR LF. It looks at eight bytes at a time and hands
 * out windows on its buffer, so a line of plain ASCII is neither decoded nor copied.
 */
public final class LineReader {
  /** Sees the start of a long line each time the buffer must grow, and may refuse it. */
  public interface Guard {
    void check(long line, Span start) throws IOException;
  }

  private static final int INITIAL_BYTES = 128 << 10;
  private static final int LONGEST_LINE_END = 3;
  private static final byte DOS_END_OF_FILE = 0x1A;
  private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(UTF_8);
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = LOW_BITS << 7;
  private static final long FIRST_AFTER_CR = ('\r' + 1) * LOW_BITS;
  private static final long BACKSLASHES = '\\' * LOW_BITS;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final Source source;
  private final InputStream in;
  private final int limit;
  private final Guard guard;
  private final Tally marked;
  private final Span line = new Span();
  private byte[] buffer = new byte[INITIAL_BYTES];

  /** Where the current line starts, where the next one does, and where the input so far ends. */
  private int start;

  private int following;
  private int end;
  private boolean drained;
  private long number;
  private long linesRead;
  private boolean plain;
  private boolean withinDroppedLine;
  private boolean unterminated;

  public LineReader(Source source, int limit, Guard guard) {
    this.source = source;
    this.in = source.stream();
    this.limit = limit;
    this.guard = guard;
    this.marked =
        source.tally("began with a byte-order mark, as in joined files, which was dropped");
  }

  /** Moves to the next line, and returns whether there is one. */
  public boolean next() throws IOException {
    if (withinDroppedLine) {
      finishDroppedLine();
    }
    start = following;
    number = linesRead + 1;
    plain = true;
    if (!extend()) {
      number = linesRead;
      return false;
    } else if (!plain && line.startsWith(BYTE_ORDER_MARK) && !source.options().readsEscapes()) {
      dropByteOrderMarks();
    }
    return true;
  }

  /**
   * Adds the next line to this one, with the line end between, and returns whether there is one.
   */
  public boolean extend() throws IOException {
    int at = findLineEnd(following);
    while (end - at < LONGEST_LINE_END && !drained) {
      int scanned = at - start;
      fill();
      at = findLineEnd(start + scanned);
    }
    line.set(buffer, start, at);
    if (following == end || (following + 1 == end && buffer[following] == DOS_END_OF_FILE)) {
      return false;
    }
    linesRead++;
    following = at + lineEndLength(at);
    return true;
  }

  /** Takes back all extensions after the line that holds {@code offset}, and returns its number. */
  public long dropThrough(int offset) {
    following = start + offset;
    linesRead = number + line.lineBreaksBefore(following);
    withinDroppedLine = true;
    return linesRead;
  }

  /** Returns the line without its end. The caller may change the span and its bytes. */
  public Span line() {
    return line;
  }

  /** Returns the line, having checked that it is valid text. */
  public Span text() {
    if (!plain) {
      source.checkText(number, line);
    }
    return line;
  }

  public long number() {
    return number;
  }

  /** Returns whether the line is ASCII without a tab or a backslash. */
  public boolean isPlain() {
    return plain;
  }

  /** Returns whether the input ends without a line end, once {@link #next} has returned false. */
  public boolean endsWithinLine() {
    return unterminated;
  }

  /** Returns whether the buffer may not grow, so that the line which a guard sees is refused. */
  public boolean isFull() {
    return buffer.length >= limit;
  }

  /** Returns the input from an offset in the line on. This reader is of no use afterwards. */
  public InputStream abandonFrom(int offset) {
    int from = start + offset;
    return new SequenceInputStream(new ByteArrayInputStream(buffer, from, end - from), in);
  }

  private void dropByteOrderMarks() {
    marked.add(number);
    while (line.startsWith(BYTE_ORDER_MARK)) {
      line.from += BYTE_ORDER_MARK.length;
    }
    start = line.from;
  }

  private void finishDroppedLine() throws IOException {
    int at = findLineEnd(following);
    while (end - at < LONGEST_LINE_END && !drained) {
      start = at;
      fill();
      at = findLineEnd(start);
    }
    following = at + lineEndLength(at);
    withinDroppedLine = false;
  }

  private int findLineEnd(int from) {
    int at = findUnusual(from);
    while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
      plain = false;
      at = findUnusual(at + 1);
    }
    return at;
  }

  /** Finds the next byte that is not ASCII, is a control character up to CR, or is a backslash. */
  private int findUnusual(int from) {
    byte[] bytes = buffer;
    int at = from;
    for (; at <= end - Long.BYTES; at += Long.BYTES) {
      long word = (long) WORDS.get(bytes, at);
      long unusual =
          (word | (word - FIRST_AFTER_CR) | ((word ^ BACKSLASHES) - LOW_BITS)) & HIGH_BITS;
      if (unusual != 0) {
        // This counts the bytes below it: the quick compiler has no instruction for trailing zeros.
        long usual = ((unusual - 1) & ~unusual & HIGH_BITS) >>> (Byte.SIZE - 1);
        return at + (int) ((usual * LOW_BITS) >>> (Long.SIZE - Byte.SIZE));
      }
    }
    while (at < end && bytes[at] > '\r' && bytes[at] != '\\') {
      at++;
    }
    return at;
  }

  private int lineEndLength(int at) {
    if (at == end) {
      unterminated = true;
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
      following -= start;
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
    try {
      guard.check(number, line.set(buffer, 0, end - LONGEST_LINE_END));
    } catch (BadRowException refusal) {
      if (!withinDroppedLine) {
        linesRead++;
        withinDroppedLine = true;
      }
      throw refusal;
    }
    if (isFull()) {
      throw source.error(number, Limits.rowTooLong(limit));
    }
    buffer = Arrays.copyOf(buffer, (int) Math.min(2L * buffer.length, limit));
  }
}
