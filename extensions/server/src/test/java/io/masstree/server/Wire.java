package io.masstree.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;

/** A bare connection to a server on 127.0.0.1. Each character stands for one byte. */
final class Wire implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 60_000;

  final Socket socket = new Socket();
  private final InputStream in;

  @SuppressWarnings("AddressSelection") // The server binds only this one.
  Wire(int port) throws IOException {
    socket.setReceiveBufferSize(64 << 10); // Else the kernel hides that a client does not read.
    socket.connect(new InetSocketAddress("127.0.0.1", port));
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
  }

  /** Returns a request as client libraries send it. */
  static String request(String... arguments) {
    StringBuilder request = new StringBuilder("*" + arguments.length + "\r\n");
    for (String argument : arguments) {
      request.append('$').append(argument.length()).append("\r\n").append(argument).append("\r\n");
    }
    return request.toString();
  }

  Wire send(String bytes) throws IOException {
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    return this;
  }

  /** Sends an inline command, and returns its reply. */
  String ask(String line) throws IOException {
    return send(line + "\r\n").read();
  }

  /**
   * Returns a reply as {@code +OK}, {@code -ERR}, {@code :1}, {@code "a"}, nil or [a, b]. The types
   * of RESP3 begin with their own signs.
   */
  String read() throws IOException {
    String line = line();
    if (line.equals("$-1")) {
      return "nil";
    } else if (line.startsWith("$")) {
      byte[] bytes = in.readNBytes(Integer.parseInt(line.substring(1)));
      return '"' + new String(bytes, ISO_8859_1) + line() + '"';
    } else if (line.startsWith("*")) {
      return read(Integer.parseInt(line.substring(1))).toString();
    } else if (line.startsWith("%")) {
      return "%" + read(2 * Integer.parseInt(line.substring(1)));
    } else if (line.startsWith("=")) {
      byte[] bytes = in.readNBytes(Integer.parseInt(line.substring(1)));
      return "=" + new String(bytes, ISO_8859_1) + line();
    }
    return line.stripTrailing();
  }

  List<String> read(int count) throws IOException {
    List<String> replies = new ArrayList<>();
    while (replies.size() < count) {
      replies.add(read());
    }
    return replies;
  }

  boolean hasReply() throws IOException {
    return in.available() > 0;
  }

  /** Waits for the next byte, and returns whether the server has closed instead. */
  boolean isClosed() throws IOException {
    try {
      return in.read() < 0;
    } catch (SocketException reset) {
      return true;
    }
  }

  /** Returns a number from INFO. */
  long info(String field) throws IOException {
    String sections = ask("INFO clients memory persistence stats");
    String line = sections.lines().filter(l -> l.startsWith(field + ":")).findAny().orElseThrow();
    return Long.parseLong(line.substring(field.length() + 1));
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      line.append((char) next);
    }
    return line.substring(0, line.length() - 1);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
