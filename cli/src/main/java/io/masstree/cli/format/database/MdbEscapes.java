package io.masstree.cli.format.database;

import io.masstree.cli.format.source.InputOptions.Backslashes;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.text.Span;
import java.util.HexFormat;

/**
 * Decodes {@code mdb_dump -p}. It writes an unprintable byte as a backslash and two digits. Newer
 * versions double a real backslash and 0.9.24 does not, which shows by a backslash that starts no
 * escape.
 */
final class MdbEscapes {
  private static final int NO_ESCAPE = -1;
  private static final int DELETE = 0x7F;
  private static final String EXACT = "; mdb_dump without -p is exact";

  private final Source source;
  private final boolean given;
  private boolean doubled;
  private boolean tookPairAsOne;

  MdbEscapes(Source source) {
    this.source = source;
    Backslashes backslashes = source.options().backslashes();
    this.given = backslashes != null;
    this.doubled =
        given ? backslashes == Backslashes.DOUBLED : !hasStray(new Span().set(source.sample()));
  }

  /** Replaces {@code data} by the bytes that it stands for. */
  void decode(long line, Span data) {
    if (doubled && hasStray(data)) {
      if (given || tookPairAsOne) {
        throw source.error(
            line, "this backslash is not doubled; give --backslashes single" + EXACT);
      }
      doubled = false;
    }
    int end = data.from;
    for (int at = data.from; at < data.to; ) {
      int escaped = escapeAt(data, at);
      boolean pair = doubled && isPairAt(data, at);
      if (data.bytes[at] == '\\' && !given) {
        noteAssumption(pair);
      }
      data.bytes[end++] = escaped == NO_ESCAPE ? data.bytes[at] : (byte) escaped;
      at += escaped != NO_ESCAPE ? 3 : pair ? 2 : 1;
    }
    data.to = end;
  }

  private void noteAssumption(boolean pair) {
    if (pair) {
      tookPairAsOne = true;
      source.note("assumed that backslashes are doubled (--backslashes single for 0.9.24)" + EXACT);
    } else if (!doubled) {
      source.note("backslashes are not doubled, so one before two digits may be misread" + EXACT);
    }
  }

  private static boolean hasStray(Span text) {
    for (int at = text.find('\\', text.from); at < text.to; at = text.find('\\', at + 2)) {
      if (!isPairAt(text, at) && escapeAt(text, at) == NO_ESCAPE) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPairAt(Span text, int at) {
    return at + 1 < text.to && text.bytes[at] == '\\' && text.bytes[at + 1] == '\\';
  }

  /** Returns the byte escaped here. No version escapes a printable one, or uses capitals. */
  private static int escapeAt(Span text, int at) {
    byte[] bytes = text.bytes;
    if (bytes[at] != '\\'
        || at + 2 >= text.to
        || !isDigit(bytes[at + 1])
        || !isDigit(bytes[at + 2])) {
      return NO_ESCAPE;
    }
    int escaped =
        HexFormat.fromHexDigit(bytes[at + 1]) << 4 | HexFormat.fromHexDigit(bytes[at + 2]);
    return escaped < ' ' || escaped >= DELETE ? escaped : NO_ESCAPE;
  }

  private static boolean isDigit(byte b) {
    return (b >= '0' && b <= '9') || (b >= 'a' && b <= 'f');
  }
}
