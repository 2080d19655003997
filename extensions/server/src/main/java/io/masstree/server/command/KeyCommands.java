package io.masstree.server.command;

import io.masstree.OrderedMap;
import io.masstree.server.command.Step.Action;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;

/** The commands on keys, which read no value and so suit both kinds of map. */
final class KeyCommands {
  private KeyCommands() {}

  /** It reads all before it removes any, so a read that fails leaves nothing half done. */
  static Action del(Session session, Arguments arguments) {
    return (keyspace, out) -> {
      OrderedMap<byte[]> entries = keyspace.entries();
      Set<byte[]> present = new TreeSet<>(Arrays::compareUnsigned);
      for (byte[] key : arguments.from(1)) {
        if (entries.containsKey(key)) {
          present.add(key);
        }
      }
      present.forEach(entries::delete);
      out.integer(present.size());
    };
  }

  static Action exists(Session session, Arguments arguments) {
    return (keyspace, out) ->
        out.integer(arguments.from(1).stream().filter(keyspace.entries()::containsKey).count());
  }

  static Action dbSize(Session session, Arguments arguments) {
    return (keyspace, out) -> out.integer(keyspace.entries().size());
  }
}
