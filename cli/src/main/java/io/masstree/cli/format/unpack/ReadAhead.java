package io.masstree.cli.format.unpack;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.jspecify.annotations.Nullable;

/** Reads a stream on a thread of its own, so that unpacking overlaps with the reading of rows. */
final class ReadAhead extends InputStream {
  private static final int CHUNK = 128 << 10;
  private static final int CHUNKS = 4;
  private static final ByteBuffer END = ByteBuffer.allocate(0);

  /** Both queues have room for every chunk and the end, so the thread waits only for a free one. */
  private final BlockingQueue<ByteBuffer> filled = new ArrayBlockingQueue<>(CHUNKS + 1);

  private final BlockingQueue<ByteBuffer> free = new ArrayBlockingQueue<>(CHUNKS + 1);
  private final Thread thread;
  private ByteBuffer current = ByteBuffer.allocate(CHUNK).flip();
  private boolean ended;
  private volatile @Nullable Throwable failure;

  /** Starts on {@code in}. The thread closes {@code afterwards}, which only it can do safely. */
  ReadAhead(InputStream in, Closeable afterwards) {
    for (int i = 1; i < CHUNKS; i++) {
      free.add(ByteBuffer.allocate(CHUNK));
    }
    thread = new Thread(() -> run(in, afterwards), "masstree-unpack");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public int read() throws IOException {
    return advance() ? current.get() & 0xFF : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!advance()) {
      return -1;
    }
    int count = Math.min(length, current.remaining());
    current.get(bytes, offset, count);
    return count;
  }

  /** Tells the thread to stop, and does not wait: it may be reading from a pipe. */
  @Override
  public void close() {
    thread.interrupt();
  }

  private void run(InputStream in, Closeable afterwards) {
    try (afterwards) {
      for (int count = CHUNK; count == CHUNK; ) {
        ByteBuffer chunk = free.take().clear();
        count = in.readNBytes(chunk.array(), chunk.arrayOffset(), CHUNK);
        filled.add(chunk.limit(count));
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      failure = e;
    } finally {
      filled.add(END);
    }
  }

  /** Returns whether there is a byte to read, or throws what ended the stream. */
  private boolean advance() throws IOException {
    while (!ended && !current.hasRemaining()) {
      free.add(current);
      current = take();
      ended = current.capacity() == 0;
    }
    Throwable thrown = ended ? failure : null;
    if (thrown instanceof RuntimeException unchecked) {
      throw unchecked;
    } else if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw thrown instanceof IOException io ? io : new IOException(thrown);
    }
    return !ended;
  }

  private ByteBuffer take() throws InterruptedIOException {
    try {
      return filled.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      ended = true;
      failure = e;
      throw new InterruptedIOException();
    }
  }
}
