package io.masstree.server.resp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The encoded replies to some requests in a row. One thread at a time uses it. */
public final class Replies {
  /** A type, a sign, 19 digits and a line ending. */
  private static final int MAX_HEADER = 23;

  private static final int FIRST_CAPACITY = 256;
  private static final byte[] OK = "+OK\r\n".getBytes(UTF_8);
  private static final byte[] NULL = "$-1\r\n".getBytes(UTF_8);
  private static final byte[] RESP3_NULL = "_\r\n".getBytes(UTF_8);

  private final long limit;
  private byte[] bytes = new byte[FIRST_CAPACITY];
  private int length;
  private int replyStart;
  private boolean isResp3;

  /** Makes room for replies that may each pass {@code limit} bytes only with their last string. */
  public Replies(long limit) {
    this.limit = limit;
  }

  /** Marks the start of a reply. RESP3 differs in its nulls, maps and reports. */
  public void begin(boolean isResp3) {
    this.isResp3 = isResp3;
    replyStart = length;
  }

  /** Takes back what has been written since {@link #begin}. */
  public void takeBack() {
    length = replyStart;
  }

  public void clear() {
    length = 0;
  }

  public int length() {
    return length;
  }

  /** Returns all the replies, without copying them. */
  public ByteBuffer toBuffer() {
    return ByteBuffer.wrap(bytes, 0, length);
  }

  public void ok() {
    append(OK);
  }

  public void status(String word) {
    append(("+" + word + "\r\n").getBytes(UTF_8));
  }

  /** Writes an error, whose first word is its code. It may quote anything that a client sent. */
  public void error(String message) {
    append(("-" + Text.printable(message) + "\r\n").getBytes(UTF_8));
  }

  public void integer(long number) {
    header(':', number, 0);
  }

  /** Begins an array, whose elements follow. */
  public void array(long count) {
    header('*', count, 0);
  }

  /** Begins a map, whose names and values follow by turns. */
  public void map(long pairs) {
    header(isResp3 ? '%' : '*', isResp3 ? pairs : 2 * pairs, 0);
  }

  /** Makes an array of the elements that were written from {@code start} on. */
  public void arrayAt(int start, long count) {
    int end = length;
    array(count);
    byte[] header = Arrays.copyOfRange(bytes, end, length);
    System.arraycopy(bytes, start, bytes, start + header.length, end - start);
    System.arraycopy(header, 0, bytes, start, header.length);
  }

  public void text(String text) {
    string(text.getBytes(UTF_8));
  }

  /** Writes lines for people to read, which redis-cli then shows without escapes. */
  public void report(String lines) {
    int start = length;
    text(isResp3 ? "txt:" + lines : lines);
    if (isResp3) {
      bytes[start] = '=';
    }
  }

  /**
   * Writes a bulk string, or the null reply.
   *
   * @throws IllegalArgumentException if the reply is over its limit already
   */
  public void string(byte @Nullable [] value) {
    if (length - replyStart > limit) {
      throw new IllegalArgumentException(
          "the reply is over the limit of " + limit + " bytes; ask for less at a time");
    }
    if (value == null) {
      append(isResp3 ? RESP3_NULL : NULL);
    } else {
      header('$', value.length, value.length + 2);
      append(value);
      endLine();
    }
  }

  private void header(char type, long number, int following) {
    reserve(MAX_HEADER + following);
    bytes[length++] = (byte) type;
    if (number < 0) {
      append(Long.toString(number).getBytes(UTF_8));
    } else {
      for (long rest = number; rest > 9; rest /= 10) {
        length++;
      }
      int at = length++;
      long rest = number;
      do {
        bytes[at--] = (byte) ('0' + rest % 10);
        rest /= 10;
      } while (rest > 0);
    }
    endLine();
  }

  private void endLine() {
    bytes[length++] = '\r';
    bytes[length++] = '\n';
  }

  private void append(byte[] more) {
    reserve(more.length);
    System.arraycopy(more, 0, bytes, length, more.length);
    length += more.length;
  }

  private void reserve(int count) {
    if (count > bytes.length - length) {
      bytes = Arrays.copyOf(bytes, Math.max(length + count, 2 * length));
    }
  }
}
