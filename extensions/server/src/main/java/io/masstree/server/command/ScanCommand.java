package io.masstree.server.command;

import io.masstree.Cursor;
import io.masstree.server.resp.Replies;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code SCAN cursor [MATCH pattern] [COUNT count] [TYPE type]}, in key order. It looks only at the
 * keys that start with the pattern's literal prefix, and at {@code count} of those at most.
 */
final class ScanCommand implements Step.Action {
  private static final byte[] ANYTHING = {'*'};

  /** A call ends early after this many bytes of keys or steps of matching. */
  private static final long MAX_COST = 8 << 20;

  /** What a key costs beside its bytes, in the reply and on the heap. */
  private static final int KEY_OVERHEAD = 32;

  private final ScanCursors cursors;
  private final long maxBytes;
  private final long start;
  private byte[] pattern = ANYTHING;
  private long count = 10;
  private @Nullable String type;

  ScanCommand(Session session, Arguments arguments) {
    cursors = session.service.cursors;
    maxBytes = session.service.limits.replyBytes() / 2;
    try {
      start = Long.parseUnsignedLong(arguments.word(1));
    } catch (NumberFormatException notANumber) {
      throw new CommandError("ERR invalid cursor");
    }
    if (arguments.count() % 2 != 0) {
      throw CommandError.syntax();
    }
    for (int i = 2; i < arguments.count(); i += 2) {
      switch (arguments.word(i)) {
        case "match" -> pattern = arguments.get(i + 1);
        case "count" -> count = arguments.integer(i + 1);
        case "type" -> type = arguments.word(i + 1);
        default -> throw CommandError.syntax();
      }
      if (count < 1) {
        throw CommandError.syntax();
      }
    }
  }

  @Override
  public void run(Keyspace keyspace, Replies out) {
    List<byte[]> found = new ArrayList<>();
    boolean hasType = type == null || type.equals(keyspace.hasColumns() ? "hash" : "string");
    byte[] next = hasType ? collect(keyspace.entries().cursor(), new Glob(pattern), found) : null;
    out.array(2);
    out.text(Long.toString(next == null ? 0 : cursors.suspend(start, next)));
    out.array(found.size());
    found.forEach(out::string);
  }

  /** Returns the first key that is left for the next call, or null at the end. */
  private byte @Nullable [] collect(Cursor<byte[]> cursor, Glob glob, List<byte[]> found) {
    byte[] from = start == 0 ? glob.prefix() : glob.atLeastPrefix(cursors.resume(start));
    long seen = 0;
    long cost = 0;
    long bytes = 0;
    for (boolean isOnKey = cursor.seek(from); isOnKey; isOnKey = cursor.next()) {
      byte[] key = cursor.key();
      if (glob.isPast(key)) {
        break;
      } else if (seen++ == count || cost > MAX_COST || bytes > maxBytes) {
        return key;
      } else if (glob.matches(key)) {
        found.add(key);
        bytes += key.length + KEY_OVERHEAD;
      }
      cost += glob.cost(key.length) + KEY_OVERHEAD;
    }
    return null;
  }
}
