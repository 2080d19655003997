package io.masstree.server.resp;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one connection's input into requests, however it arrives. A request is an array of bulk
 * strings, or a line of words.
 *
 * <p>Memory follows the bytes that have arrived, and not the lengths that they announce.
 */
public final class RequestParser {
  /** The longest inline request. */
  public static final int MAX_LINE = 64 << 10;

  /** What an argument counts beside its bytes, since each takes an array and a reference. */
  public static final int ARGUMENT_OVERHEAD = 32;

  /** Redis calls a longer string invalid, whatever its limits. */
  private static final int MAX_VALID_LENGTH = 512 << 20;

  private static final int MAX_DIGITS = 10;
  private static final int FIRST_ARGUMENTS = 16;
  private static final int FIRST_BYTES = 16 << 10;
  private static final int SHORT_LINE = 32;
  private static final long INVALID = Long.MIN_VALUE;
  private static final byte[][] NO_ARGUMENTS = {};

  /** The line being read: an inline request, or the header of an array or a string. */
  private byte[] line = new byte[SHORT_LINE];

  private int lineLength;

  private byte[][] arguments = NO_ARGUMENTS;
  private int announced;
  private int complete;

  /** The string being read. {@code filled} goes on to count the two bytes that end it. */
  private byte @Nullable [] string;

  private int stringLength;
  private int filled;

  /** What the request has announced so far, to hold it to its limit. */
  private long size;

  /** Returns what a request counts towards the limits. */
  public static long sizeOf(byte[][] request) {
    long size = 0;
    for (byte[] argument : request) {
      size += argument.length + ARGUMENT_OVERHEAD;
    }
    return size;
  }

  /**
   * Returns the next request, which has at least one argument, or null if the input ends first.
   *
   * @param limit the greatest {@linkplain #sizeOf size} that the request may have
   */
  public byte @Nullable [][] next(ByteBuffer input, long limit) throws ProtocolException {
    while (input.hasRemaining()) {
      if (string != null) {
        readString(input, string);
        if (complete == announced) {
          return takeRequest();
        }
      } else if (readLine(input)) {
        if (announced > 0) {
          beginString(limit);
        } else if (lineLength > 0 && line[0] == '*') {
          beginArray();
        } else {
          byte[][] words = InlineRequest.split(line, lineLength);
          lineLength = 0;
          line = new byte[SHORT_LINE];
          if (words.length > 0) {
            checkSize(sizeOf(words), limit);
            return words;
          }
        }
      }
    }
    return null;
  }

  /** Returns about how much memory the unfinished request takes. */
  public long heldBytes() {
    long notAllocated = string == null ? 0 : stringLength - string.length;
    return size - notAllocated + line.length - SHORT_LINE;
  }

  /** Returns whether the line is whole. It is kept without its ending. */
  private boolean readLine(ByteBuffer input) throws ProtocolException {
    int length = lineLength;
    for (int at = input.position(), end = input.limit(); at < end; at++) {
      byte next = input.get(at);
      if (next == '\n') {
        input.position(at + 1);
        lineLength = length > 0 && line[length - 1] == '\r' ? length - 1 : length;
        return true;
      }
      if (length == line.length) {
        growLine();
      }
      line[length++] = next;
    }
    input.position(input.limit());
    lineLength = length;
    return false;
  }

  private void growLine() throws ProtocolException {
    if (line.length >= MAX_LINE) {
      String what =
          announced > 0
              ? "bulk count string"
              : line[0] == '*' ? "mbulk count string" : "inline request";
      throw new ProtocolException("too big " + what);
    }
    line = Arrays.copyOf(line, 2 * line.length);
  }

  private void beginArray() throws ProtocolException {
    long count = takeNumber();
    if (count == INVALID || count > Integer.MAX_VALUE) {
      throw new ProtocolException("invalid multibulk length");
    } else if (count > 0) {
      announced = (int) count;
      arguments = new byte[Math.min(announced, FIRST_ARGUMENTS)][];
    }
  }

  private void beginString(long limit) throws ProtocolException {
    if (lineLength == 0 || line[0] != '$') {
      char found = lineLength == 0 ? ' ' : (char) (line[0] & 0xFF);
      throw new ProtocolException("expected '$', got '" + found + "'");
    }
    long length = takeNumber();
    if (length < 0 || length > MAX_VALID_LENGTH) {
      throw new ProtocolException("invalid bulk length");
    }
    size += length + ARGUMENT_OVERHEAD;
    checkSize(size + (long) (announced - complete - 1) * ARGUMENT_OVERHEAD, limit);
    stringLength = (int) length;
    string = new byte[Math.min(stringLength, FIRST_BYTES)];
    filled = 0;
  }

  private static void checkSize(long size, long limit) throws ProtocolException {
    if (size > limit) {
      throw new ProtocolException("the request is over the limit of " + limit + " bytes");
    }
  }

  /** Returns the number after the line's first byte, or {@link #INVALID}, and empties the line. */
  private long takeNumber() {
    int end = lineLength;
    lineLength = 0;
    int start = end > 1 && line[1] == '-' ? 2 : 1;
    if (start == end || end - start > MAX_DIGITS || (line[start] == '0' && end > 2)) {
      return INVALID;
    }
    long number = 0;
    for (int i = start; i < end; i++) {
      int digit = line[i] - '0';
      if (digit < 0 || digit > 9) {
        return INVALID;
      }
      number = 10 * number + digit;
    }
    return start == 1 ? number : -number;
  }

  private void readString(ByteBuffer input, byte[] bytes) throws ProtocolException {
    int count = Math.min(stringLength - filled, input.remaining());
    if (count > 0) {
      if (filled + count > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.min(stringLength, 2 * (filled + count)));
        string = bytes;
      }
      input.get(bytes, filled, count);
      filled += count;
    }
    for (; input.hasRemaining() && filled < stringLength + 2; filled++) {
      // Redis skips these two unread, and so would store a value that a wrong length has cut.
      if (input.get() != (filled == stringLength ? '\r' : '\n')) {
        throw new ProtocolException("a bulk string does not end where its length says");
      }
    }
    if (filled == stringLength + 2) {
      add(bytes);
    }
  }

  private void add(byte[] argument) {
    if (complete == arguments.length) {
      arguments = Arrays.copyOf(arguments, Math.min(announced, 2 * complete));
    }
    arguments[complete++] = argument;
    string = null;
  }

  private byte[][] takeRequest() {
    byte[][] request = arguments;
    arguments = NO_ARGUMENTS;
    announced = 0;
    complete = 0;
    size = 0;
    return request;
  }
}
