package io.masstree.server.command;

import io.masstree.Cursor;
import io.masstree.collections.ColumnMap;
import io.masstree.collections.KeyRange;
import io.masstree.server.resp.Replies;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/**
 * {@code RANGE key count [column...]}, the getrange of the Masstree paper: up to {@code count} keys
 * from {@code key} on, each followed by its value or by a map of its columns.
 */
final class RangeCommand implements Step.Action {
  private final byte[] from;
  private final long count;
  private final List<byte[]> names;

  RangeCommand(Session session, Arguments arguments) {
    from = arguments.get(1);
    count = arguments.integer(2);
    names = arguments.from(3);
    if (count < 0) {
      throw new CommandError("ERR value is out of range, must be positive");
    }
  }

  @Override
  public void run(Keyspace keyspace, Replies out) {
    int start = out.length();
    long found = keyspace.hasColumns() ? writeRows(keyspace, out) : writeStrings(keyspace, out);
    out.arrayAt(start, 2 * found);
  }

  private long writeStrings(Keyspace keyspace, Replies out) {
    Cursor<byte[]> cursor = keyspace.entries().cursor();
    if (!names.isEmpty() && cursor.first()) {
      throw new CommandError("WRONGTYPE RANGE takes columns only in a column map");
    }
    long found = 0;
    for (; found < count && (found == 0 ? cursor.seek(from) : cursor.next()); found++) {
      out.string(cursor.key());
      out.string(cursor.value());
    }
    return found;
  }

  private long writeRows(Keyspace keyspace, Replies out) {
    ColumnMap<byte[], byte[], byte[]> columns = keyspace.columns(from);
    KeyRange<byte[]> range = KeyRange.atLeast(from);
    Iterator<Map.Entry<byte[], NavigableMap<byte[], byte[]>>> rows =
        (names.isEmpty() ? columns.scan(range) : columns.scan(range, names)).iterator();
    long found = 0;
    for (; found < count && rows.hasNext(); found++) {
      Map.Entry<byte[], NavigableMap<byte[], byte[]>> row = rows.next();
      out.string(row.getKey());
      ColumnCommands.write(row.getValue(), out);
    }
    return found;
  }
}
