package io.masstree.server.command;

import io.masstree.server.resp.RequestParser;
import io.masstree.server.resp.Text;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one connection has set up, which turns its requests into steps. One thread uses it. */
public final class Session {
  static final String DEFAULT_MAP = "default";

  private static final Set<String> BEFORE_AUTH = Set.of("auth", "hello", "quit");

  /** A web page can make a browser send an HTTP request, with commands in its body, to any port. */
  private static final Set<String> HTTP = Set.of("post", "host:");

  final Service service;
  final long id;
  final int port;

  String map = DEFAULT_MAP;
  byte @Nullable [] name;
  boolean isAuthenticated;
  boolean isResp3;
  boolean hasQuit;

  /** Begins the session of a client that has connected to {@code port}. */
  public Session(Service service, int port) {
    this.service = service;
    this.port = port;
    this.id = service.sessions.incrementAndGet();
    this.isAuthenticated = service.password == null;
  }

  public boolean isAuthenticated() {
    return isAuthenticated;
  }

  /** Returns whether the last request was the last that may be served. */
  public boolean hasQuit() {
    return hasQuit;
  }

  /** Returns the step for the next request. Each request must come here once, in order. */
  public Step prepare(byte[][] request) {
    long size = RequestParser.sizeOf(request);
    Arguments arguments = new Arguments(request);
    try {
      Command command = admit(arguments);
      boolean isOneKey = command.access() == Access.LOOKUPS && request.length == 2;
      Step.Action action = command.binder().bind(this, arguments);
      return new Step(isOneKey ? Access.LOOKUP : command.access(), map, isResp3, action, size);
    } catch (CommandError refusal) {
      return Step.error(CommandError.replyTo(refusal), size);
    }
  }

  private Command admit(Arguments arguments) {
    Command command = Commands.find(arguments.get(0));
    if (command == null) {
      hasQuit = HTTP.contains(arguments.word(0));
      throw hasQuit ? new CommandError("ERR this is no HTTP server") : unknown(arguments);
    } else if (!command.takes(arguments.count())) {
      throw CommandError.wrongArity(command.name());
    } else if (!isAuthenticated && !BEFORE_AUTH.contains(command.name())) {
      throw new CommandError("NOAUTH Authentication required.");
    } else if (command.access() == Access.WRITE && service.store.options().readOnly()) {
      throw new CommandError("READONLY the store is open for reading only");
    }
    return command;
  }

  private static CommandError unknown(Arguments arguments) {
    StringBuilder first = new StringBuilder();
    for (int i = 1; i < arguments.count() && first.length() < Text.MAX_QUOTED; i++) {
      String quoted = Text.quoted(arguments.get(i), Text.MAX_QUOTED - first.length());
      first.append('\'').append(quoted).append("' ");
    }
    return new CommandError(
        "ERR unknown command '" + arguments.quoted(0) + "', with args beginning with: " + first);
  }
}
