package io.masstree.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Buffered standard output, for one thread. Unlike {@code System.out} it never swallows a failed
 * write: it throws {@link Failed}, which cannot be mistaken for a failure of the store.
 */
final class Output extends OutputStream {
  private static final int BUFFER_SIZE = 64 * 1024;

  private final OutputStream target;
  private final byte[] buffer = new byte[BUFFER_SIZE];
  private int used;

  Output(OutputStream target) {
    this.target = target;
  }

  /** Writes {@code text} as UTF-8, and a line feed. */
  void line(String text) {
    write(text.getBytes(UTF_8));
    write('\n');
  }

  @Override
  public void write(int b) {
    if (used == buffer.length) {
      flush();
    }
    buffer[used++] = (byte) b;
  }

  @Override
  public void write(byte[] bytes) {
    write(bytes, 0, bytes.length);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (used == buffer.length) {
        flush();
      }
      int part = Math.min(length - done, buffer.length - used);
      System.arraycopy(bytes, offset + done, buffer, used, part);
      used += part;
      done += part;
    }
  }

  @Override
  public void flush() {
    int length = used;
    used = 0;
    try {
      target.write(buffer, 0, length);
      target.flush();
    } catch (IOException e) {
      throw new Failed(e);
    }
  }

  /** Flushes. The stream underneath belongs to the process, and stays open. */
  @Override
  public void close() {
    flush();
  }

  /** Standard output did not take a write. */
  static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int FILE_TYPE_MASK = 0xF000;
    private static final int FILE_TYPE_PIPE = 0x1000;

    private Failed(IOException cause) {
      super(cause.getMessage(), cause);
    }

    /** Returns whether the reader has merely seen enough, as {@code head} does. */
    boolean readerLeft() {
      // The C library may translate the message; a write to a pipe fails for no other reason.
      return "Broken pipe".equals(getMessage()) || (isTranslated() && outputIsPipe());
    }

    private static boolean isTranslated() {
      return !"en".equals(System.getProperty("user.language"));
    }

    private static boolean outputIsPipe() {
      try {
        int mode = (Integer) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode");
        return (mode & FILE_TYPE_MASK) == FILE_TYPE_PIPE;
      } catch (IOException | UnsupportedOperationException notUnix) {
        return false;
      }
    }
  }
}
