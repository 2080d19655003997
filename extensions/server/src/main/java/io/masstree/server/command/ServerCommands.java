package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.persistence.Durability;
import io.masstree.server.command.Step.Action;
import io.masstree.server.resp.Replies;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The commands by which tools learn what the server offers. */
final class ServerCommands {
  /** Matching them is work for an event loop. */
  private static final int MAX_PATTERNS = 64;

  private ServerCommands() {}

  static Action config(Session session, Arguments arguments) {
    if (!arguments.word(1).equals("get")) {
      throw arguments.unknownSubcommand("CONFIG GET");
    }
    arguments.checkSubcommandArity(arguments.count() > 2 && arguments.count() <= 2 + MAX_PATTERNS);
    return (keyspace, out) -> {
      Map<String, Object> settings = settings(session);
      Map<String, Object> chosen = new TreeMap<>();
      for (int i = 2; i < arguments.count(); i++) {
        Glob glob = new Glob(arguments.word(i).getBytes(ISO_8859_1));
        settings.forEach(
            (name, value) -> {
              if (glob.matches(name.getBytes(ISO_8859_1))) {
                chosen.put(name, value);
              }
            });
      }
      out.map(chosen.size());
      chosen.forEach(
          (name, value) -> {
            out.text(name);
            out.text(value.toString());
          });
    };
  }

  /** Returns the settings of Redis that come nearest to this server's. */
  private static Map<String, Object> settings(Session session) {
    Limits limits = session.service.limits;
    boolean isSynced = session.service.store.options().durability() == Durability.SYNCED;
    return Map.ofEntries(
        Map.entry("appendonly", "yes"),
        Map.entry("appendfsync", isSynced ? "always" : "everysec"),
        Map.entry("save", ""),
        Map.entry("port", session.port),
        Map.entry("timeout", 0),
        Map.entry("maxclients", limits.connections()),
        Map.entry("maxmemory", 0),
        Map.entry("maxmemory-policy", "noeviction"),
        Map.entry("maxmemory-clients", limits.clientMemory()),
        Map.entry("proto-max-bulk-len", limits.requestBytes()));
  }

  static Action command(Session session, Arguments arguments) {
    return switch (arguments.count() == 1 ? "info" : arguments.word(1)) {
      case "count" -> (keyspace, out) -> out.integer(Commands.ALL.size());
      case "docs" -> (keyspace, out) -> out.map(0);
      case "list" ->
          (keyspace, out) -> {
            out.array(Commands.ALL.size());
            Commands.ALL.forEach(command -> out.text(command.name()));
          };
      case "info" -> (keyspace, out) -> describe(arguments, out);
      default -> throw arguments.unknownSubcommand("COMMAND COUNT, DOCS, INFO or LIST");
    };
  }

  private static void describe(Arguments arguments, Replies out) {
    if (arguments.count() <= 2) {
      out.array(Commands.ALL.size());
      Commands.ALL.forEach(command -> describe(command, out));
    } else {
      out.array(arguments.count() - 2);
      arguments.from(2).forEach(name -> describe(Commands.find(name), out));
    }
  }

  private static void describe(@Nullable Command command, Replies out) {
    if (command == null) {
      out.string(null);
      return;
    }
    out.array(10);
    out.text(command.name());
    out.integer(command.arity());
    out.array(1);
    out.status(
        switch (command.access()) {
          case NONE -> "fast";
          case LOOKUP, LOOKUPS, WALK -> "readonly";
          case WRITE -> "write";
        });
    out.integer(command.keys().first);
    out.integer(command.keys().last);
    out.integer(command.keys().step);
    for (int i = 0; i < 4; i++) {
      out.array(0); // No ACL categories, tips, key specifications or subcommands.
    }
  }
}
