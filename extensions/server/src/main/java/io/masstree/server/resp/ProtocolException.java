package io.masstree.server.resp;

/** Input after which the start of the next request cannot be found, so the connection must end. */
public final class ProtocolException extends Exception {
  private static final long serialVersionUID = 1L;

  ProtocolException(String cause) {
    super("ERR Protocol error: " + cause, null, false, false);
  }
}
