package io.masstree.server.command;

import static io.masstree.server.command.Access.LOOKUP;
import static io.masstree.server.command.Access.LOOKUPS;
import static io.masstree.server.command.Access.NONE;
import static io.masstree.server.command.Access.WALK;
import static io.masstree.server.command.Access.WRITE;

import io.masstree.server.command.Command.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table of all commands. */
final class Commands {
  /** It is searched in order, so the most frequent come first. */
  static final List<Command> ALL =
      List.of(
          new Command("get", 2, LOOKUP, Keys.FIRST, StringCommands::get),
          new Command("set", -3, WRITE, Keys.FIRST, StringCommands::set),
          new Command("mget", -2, LOOKUPS, Keys.ALL, StringCommands::mget),
          new Command("mset", -3, WRITE, Keys.PAIRS, StringCommands::mset),
          new Command("del", -2, WRITE, Keys.ALL, KeyCommands::del),
          new Command("exists", -2, LOOKUPS, Keys.ALL, KeyCommands::exists),
          new Command("incr", 2, WRITE, Keys.FIRST, CounterCommands::incr),
          new Command("decr", 2, WRITE, Keys.FIRST, CounterCommands::decr),
          new Command("incrby", 3, WRITE, Keys.FIRST, CounterCommands::incrBy),
          new Command("decrby", 3, WRITE, Keys.FIRST, CounterCommands::decrBy),
          new Command("incrbyfloat", 3, WRITE, Keys.FIRST, CounterCommands::incrByFloat),
          new Command("hget", 3, LOOKUP, Keys.FIRST, ColumnCommands::hget),
          new Command("hset", -4, WRITE, Keys.FIRST, ColumnCommands::hset),
          new Command("hmget", -3, LOOKUP, Keys.FIRST, ColumnCommands::hmget),
          new Command("hgetall", 2, LOOKUP, Keys.FIRST, ColumnCommands::hgetAll),
          new Command("hdel", -3, WRITE, Keys.FIRST, ColumnCommands::hdel),
          new Command("scan", -2, WALK, Keys.NONE, ScanCommand::new),
          new Command("range", -3, WALK, Keys.NONE, RangeCommand::new),
          new Command("dbsize", 1, WALK, Keys.NONE, KeyCommands::dbSize),
          new Command("ping", -1, NONE, Keys.NONE, SessionCommands::ping),
          new Command("echo", 2, NONE, Keys.NONE, SessionCommands::echo),
          new Command("select", 2, NONE, Keys.NONE, SessionCommands::select),
          new Command("auth", -2, NONE, Keys.NONE, SessionCommands::auth),
          new Command("hello", -1, NONE, Keys.NONE, SessionCommands::hello),
          new Command("client", -2, NONE, Keys.NONE, SessionCommands::client),
          new Command("quit", -1, NONE, Keys.NONE, SessionCommands::quit),
          new Command("info", -1, WALK, Keys.NONE, InfoCommand::new),
          new Command("config", -2, NONE, Keys.NONE, ServerCommands::config),
          new Command("command", -1, NONE, Keys.NONE, ServerCommands::command));

  private Commands() {}

  static @Nullable Command find(byte[] name) {
    for (int i = 0; i < ALL.size(); i++) {
      if (ALL.get(i).isNamed(name)) {
        return ALL.get(i);
      }
    }
    return null;
  }
}
