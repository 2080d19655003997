package io.masstree.server.command;

import io.masstree.collections.ColumnMap;
import io.masstree.server.command.Step.Action;
import io.masstree.server.resp.Replies;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Redis's commands on hashes. A hash is the row of a key in a column map. */
final class ColumnCommands {
  private ColumnCommands() {}

  static Action hset(Session session, Arguments arguments) {
    if (arguments.count() % 2 != 0) {
      throw CommandError.wrongArity("hset");
    }
    byte[] key = arguments.newKey(1);
    return (keyspace, out) -> {
      Map<byte[], byte[]> changes = new TreeMap<>(Arrays::compareUnsigned);
      for (int i = 2; i < arguments.count(); i += 2) {
        changes.put(arguments.get(i), arguments.get(i + 1));
      }
      out.integer(keyspace.columnsToWrite(key).put(key, changes));
    };
  }

  static Action hget(Session session, Arguments arguments) {
    byte[] key = arguments.get(1);
    return (keyspace, out) -> out.string(keyspace.columns(key).get(key, arguments.get(2)));
  }

  static Action hmget(Session session, Arguments arguments) {
    byte[] key = arguments.get(1);
    List<byte[]> names = arguments.from(2);
    return (keyspace, out) -> {
      Map<byte[], byte[]> row = keyspace.columns(key).row(key, names);
      out.array(names.size());
      names.forEach(name -> out.string(row.get(name)));
    };
  }

  static Action hgetAll(Session session, Arguments arguments) {
    byte[] key = arguments.get(1);
    return (keyspace, out) -> write(keyspace.columns(key).row(key), out);
  }

  static Action hdel(Session session, Arguments arguments) {
    byte[] key = arguments.get(1);
    return (keyspace, out) -> {
      ColumnMap<byte[], byte[], byte[]> columns = keyspace.columns(key);
      out.integer(columns.containsKey(key) ? columns.remove(key, arguments.from(2)) : 0);
    };
  }

  static void write(Map<byte[], byte[]> row, Replies out) {
    out.map(row.size());
    row.forEach(
        (name, value) -> {
          out.string(name);
          out.string(value);
        });
  }
}
