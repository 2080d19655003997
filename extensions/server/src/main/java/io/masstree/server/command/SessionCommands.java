package io.masstree.server.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.server.command.Step.Action;
import io.masstree.server.resp.Text;
import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The commands by which a client sets up, tests and ends its connection. */
final class SessionCommands {
  private static final Action OK = (keyspace, out) -> out.ok();
  private static final byte[] USER = "default".getBytes(UTF_8);
  private static final int MAX_MAP_NAME = 255;
  private static final int MAX_CLIENT_NAME = 1024;

  private SessionCommands() {}

  static Action ping(Session session, Arguments arguments) {
    return switch (arguments.count()) {
      case 1 -> (keyspace, out) -> out.status("PONG");
      case 2 -> echo(session, arguments);
      default -> throw CommandError.wrongArity("ping");
    };
  }

  static Action echo(Session session, Arguments arguments) {
    return (keyspace, out) -> out.string(arguments.get(1));
  }

  static Action quit(Session session, Arguments arguments) {
    session.hasQuit = true;
    return OK;
  }

  /** It creates no map: the first write does. */
  static Action select(Session session, Arguments arguments) {
    byte[] bytes = arguments.get(1);
    String name = Text.quoted(bytes, MAX_MAP_NAME);
    if (name.isEmpty()
        || !Arrays.equals(name.getBytes(UTF_8), bytes)
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new CommandError(
          "ERR the name of a map has 1 to 255 bytes of UTF-8, and no control characters");
    }
    session.map = name.equals("0") ? Session.DEFAULT_MAP : name;
    return OK;
  }

  static Action auth(Session session, Arguments arguments) {
    if (arguments.count() > 3) {
      throw CommandError.syntax();
    } else if (arguments.count() == 3) {
      authenticate(session, arguments.get(1), arguments.get(2));
    } else if (session.service.password == null) {
      throw new CommandError(
          "ERR AUTH <password> called without any password configured for the default user."
              + " Are you sure your configuration is correct?");
    } else {
      authenticate(session, USER, arguments.get(1));
    }
    return OK;
  }

  private static void authenticate(Session session, byte[] user, byte[] guess) {
    Password password = session.service.password;
    if ((password != null && !password.matches(guess)) || !Arrays.equals(user, USER)) {
      throw new CommandError("WRONGPASS invalid username-password pair or user is disabled.");
    }
    session.isAuthenticated = true;
  }

  /** Several clients ask for RESP3 by default, and give up if they are refused. */
  static Action hello(Session session, Arguments arguments) {
    boolean isResp3 = arguments.count() > 1 ? protocol(arguments.get(1)) == 3 : session.isResp3;
    byte[] name = session.name;
    for (int i = 2; i < arguments.count(); i++) {
      if (arguments.word(i).equals("auth") && i + 2 < arguments.count()) {
        authenticate(session, arguments.get(i + 1), arguments.get(i + 2));
        i += 2;
      } else if (arguments.word(i).equals("setname") && i + 1 < arguments.count()) {
        name = clientName(arguments.get(++i));
      } else {
        throw new CommandError("ERR Syntax error in HELLO option '" + arguments.quoted(i) + "'");
      }
    }
    if (!session.isAuthenticated) {
      throw new CommandError(
          "NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO"
              + " AUTH <user> <pass> option can be used to authenticate the client and select the"
              + " RESP protocol version at the same time");
    }
    session.name = name;
    session.isResp3 = isResp3;
    return greeting(session.id, isResp3 ? 3 : 2);
  }

  private static long protocol(byte[] argument) {
    OptionalLong version = Text.integer(argument);
    if (version.isEmpty()) {
      throw new CommandError("ERR Protocol version is not an integer or out of range");
    } else if (version.getAsLong() != 2 && version.getAsLong() != 3) {
      throw new CommandError("NOPROTO unsupported protocol version");
    }
    return version.getAsLong();
  }

  private static Action greeting(long id, int protocol) {
    return (keyspace, out) -> {
      out.map(7);
      out.text("server");
      out.text("masstree");
      out.text("version");
      out.text(Service.REDIS_VERSION);
      out.text("proto");
      out.integer(protocol);
      out.text("id");
      out.integer(id);
      out.text("mode");
      out.text("standalone");
      out.text("role");
      out.text("master");
      out.text("modules");
      out.array(0);
    };
  }

  static Action client(Session session, Arguments arguments) {
    switch (arguments.word(1)) {
      case "id" -> {
        arguments.checkSubcommandArity(arguments.count() == 2);
        long id = session.id;
        return (keyspace, out) -> out.integer(id);
      }
      case "getname" -> {
        arguments.checkSubcommandArity(arguments.count() == 2);
        byte[] name = session.name;
        return (keyspace, out) -> out.string(name);
      }
      case "setname" -> {
        arguments.checkSubcommandArity(arguments.count() == 3);
        session.name = clientName(arguments.get(2));
        return OK;
      }
      case "setinfo" -> {
        arguments.checkSubcommandArity(arguments.count() == 4);
        return OK;
      }
      default -> throw arguments.unknownSubcommand("CLIENT ID, GETNAME, SETNAME or SETINFO");
    }
  }

  private static byte @Nullable [] clientName(byte[] name) {
    if (name.length > MAX_CLIENT_NAME) {
      throw new CommandError("ERR a client's name has at most " + MAX_CLIENT_NAME + " bytes");
    }
    for (byte b : name) {
      if (b < '!' || b > '~') {
        throw new CommandError(
            "ERR Client names cannot contain spaces, newlines or special characters.");
      }
    }
    return name.length == 0 ? null : name;
  }
}
