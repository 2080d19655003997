package io.masstree.cli.format;

import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.util.function.LongConsumer;

/**
 * UTF-8 for the CSV parser, one char for each byte. CSV's syntax is ASCII, so fields come back as
 * the same bytes without being decoded. That frees the chars above 255 to mark two things that the
 * parser does not report.
 */
final class CsvChars extends Reader {
  /** The second CR of a CR CR LF: a record of its own, or inside quotes a CR once it is a byte. */
  static final char SURPLUS_CR = 0x100 | '\r';

  /** A last record of its own, unless a quote that was left open swallows it. */
  static final char END = 0x100;

  private static final int CHUNK = 8 << 10;
  private static final byte DOS_END_OF_FILE = 0x1A;

  private final PushbackInputStream in;
  private final LongConsumer fieldGuard;
  private final byte[] chunk = new byte[CHUNK + 1];
  private byte previous = '\n';
  private long sinceFieldEnded;
  private boolean ended;

  /** Before each read, {@code fieldGuard} is told how long the current field is at least. */
  CsvChars(InputStream in, LongConsumer fieldGuard) {
    this.in = new PushbackInputStream(in);
    this.fieldGuard = fieldGuard;
  }

  void fieldEnded() {
    sinceFieldEnded = 0;
  }

  @Override
  public int read(char[] chars, int offset, int room) throws IOException {
    fieldGuard.accept(sinceFieldEnded);
    int wanted = Math.min(room, CHUNK);
    int count = in.readNBytes(chunk, 0, wanted + 1);
    if (count > wanted) {
      // One byte more was read only to see what follows a CR.
      in.unread(chunk[--count]);
    } else if (count > 0 && chunk[count - 1] == DOS_END_OF_FILE && followsLineEnd(count - 1)) {
      chunk[--count] = 0;
    } else {
      chunk[count] = 0;
    }
    if (count == 0) {
      return readEnd(chars, offset);
    }
    widen(chars, offset, count);
    sinceFieldEnded += count;
    return count;
  }

  @Override
  public void close() {}

  private void widen(char[] chars, int offset, int count) {
    for (int i = 0; i < count; i++) {
      boolean surplus = chunk[i] == '\r' && chunk[i + 1] == '\n' && before(i) == '\r';
      chars[offset + i] = surplus ? SURPLUS_CR : (char) (chunk[i] & 0xFF);
    }
    previous = chunk[count - 1];
  }

  private int readEnd(char[] chars, int offset) {
    if (ended) {
      return -1;
    }
    ended = followsLineEnd(0);
    chars[offset] = ended ? END : '\n';
    previous = '\n';
    return 1;
  }

  private boolean followsLineEnd(int at) {
    return before(at) == '\n' || before(at) == '\r';
  }

  private byte before(int at) {
    return at == 0 ? previous : chunk[at - 1];
  }
}
