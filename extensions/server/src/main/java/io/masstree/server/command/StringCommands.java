package io.masstree.server.command;

import io.masstree.OrderedMap;
import io.masstree.server.command.Step.Action;
import java.util.ArrayList;
import java.util.List;

/** The commands that read and write the values of an ordinary map. */
final class StringCommands {
  private StringCommands() {}

  static Action get(Session session, Arguments arguments) {
    byte[] key = arguments.get(1);
    return (keyspace, out) -> out.string(keyspace.string(key));
  }

  /** As in Redis, a key of another type reads as absent. */
  static Action mget(Session session, Arguments arguments) {
    return (keyspace, out) -> {
      out.array(arguments.count() - 1);
      for (byte[] key : arguments.from(1)) {
        out.string(keyspace.hasColumns() ? null : keyspace.string(key));
      }
    };
  }

  static Action set(Session session, Arguments arguments) {
    byte[] key = arguments.newKey(1);
    byte[] value = arguments.get(2);
    SetOptions options = SetOptions.of(arguments);
    return (keyspace, out) -> {
      OrderedMap<byte[]> strings = keyspace.stringsToWrite(key);
      boolean isAllowed =
          !(options.ifAbsent || options.ifPresent) || strings.containsKey(key) == options.ifPresent;
      if (options.returnsOld) {
        out.string(strings.get(key));
      } else if (isAllowed) {
        out.ok();
      } else {
        out.string(null);
      }
      if (isAllowed) {
        strings.set(key, value);
      }
    };
  }

  static Action mset(Session session, Arguments arguments) {
    if (arguments.count() % 2 == 0) {
      throw CommandError.wrongArity("mset");
    }
    List<byte[]> keys = new ArrayList<>();
    List<byte[]> values = new ArrayList<>();
    for (int i = 1; i < arguments.count(); i += 2) {
      keys.add(arguments.newKey(i));
      values.add(arguments.get(i + 1));
    }
    return (keyspace, out) -> {
      keyspace.stringsToWrite(keys.get(0)).putAll(keys, values);
      out.ok();
    };
  }

  private record SetOptions(boolean ifAbsent, boolean ifPresent, boolean returnsOld) {
    static SetOptions of(Arguments arguments) {
      boolean ifAbsent = false;
      boolean ifPresent = false;
      boolean returnsOld = false;
      for (int i = 3; i < arguments.count(); i++) {
        switch (arguments.word(i)) {
          case "nx" -> ifAbsent = true;
          case "xx" -> ifPresent = true;
          case "get" -> returnsOld = true;
          case "keepttl" -> {} // No key has a time to live.
          case "ex", "px", "exat", "pxat" ->
              throw new CommandError(
                  "ERR SET's option '"
                      + arguments.quoted(i)
                      + "' is not supported: keys never expire");
          default -> throw CommandError.syntax();
        }
      }
      if (ifAbsent && ifPresent) {
        throw CommandError.syntax();
      }
      return new SetOptions(ifAbsent, ifPresent, returnsOld);
    }
  }
}
