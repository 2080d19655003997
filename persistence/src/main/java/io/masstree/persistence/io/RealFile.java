package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An open file of the machine's file system. */
final class RealFile implements DiskFile {
  /** The JDK keeps a native buffer per thread as large as that thread's largest transfer. */
  private static final int MAX_TRANSFER = 256 << 10;

  /** Past any data, which a mandatory lock would make unreadable. */
  private static final long CLAIMED_BYTE = 1L << 62;

  private final Path path;
  private final AsynchronousFileChannel channel;
  private volatile @Nullable FileLock claim;
  private volatile boolean closed;

  /**
   * Whether an error came out of the channel. It may then count a call as running for ever, and
   * closing it would wait for that call, so its descriptor is left to the end of the process.
   */
  private volatile boolean wedged;

  /** What came out of a sync, where it may have taken the place of the disk's own error. */
  private volatile @Nullable Throwable syncError;

  RealFile(Path path, AsynchronousFileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public long size() {
    checkOpen();
    try {
      return channel.size();
    } catch (IOException e) {
      throw failure("measure", e);
    } catch (Error | IllegalMonitorStateException e) {
      wedged = true;
      throw Channels.unmask(e);
    }
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    try {
      int done = 0;
      while (done < length) {
        int count = transfer(false, part(buffer, offset + done, length - done), position + done);
        if (count < 0) {
          break;
        }
        done += count;
      }
      return done;
    } catch (IOException e) {
      throw failure("read offset " + position + " of", e);
    }
  }

  @Override
  public void write(long position, byte[] buffer, int offset, int length) {
    try {
      int done = 0;
      while (done < length) {
        done += transfer(true, part(buffer, offset + done, length - done), position + done);
      }
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  private int transfer(boolean writing, ByteBuffer part, long position) throws IOException {
    checkOpen();
    try {
      return Channels.await(writing ? channel.write(part, position) : channel.read(part, position));
    } catch (Error | IllegalMonitorStateException e) {
      wedged = true;
      throw Channels.unmask(e);
    }
  }

  @Override
  public void truncate(long size) {
    checkOpen();
    try {
      channel.truncate(size);
    } catch (IOException e) {
      throw failure("truncate", e);
    } catch (Error | IllegalMonitorStateException e) {
      wedged = true;
      throw Channels.unmask(e);
    }
  }

  @Override
  public void sync() {
    checkOpen();
    if (syncError != null) {
      throw new StoreException("cannot sync " + path + ": " + syncError, syncError);
    }
    try {
      force();
    } catch (Error | IllegalMonitorStateException e) {
      wedged = true;
      syncError = e;
      throw Channels.unmask(e);
    }
  }

  private void force() {
    try {
      channel.force(false); // fdatasync, which covers the length
    } catch (IOException e) {
      throw failure("sync", e);
    }
  }

  @Override
  public boolean tryClaim() {
    releaseClaim();
    claim = tryLock(CLAIMED_BYTE, 1, false);
    return claim != null;
  }

  private void releaseClaim() {
    FileLock held = claim;
    if (held != null) {
      unlock(held);
      claim = null;
    }
  }

  /** Locks some bytes, or returns null if this process or another has a lock in the way. */
  @Nullable FileLock tryLock(long position, long count, boolean shared) {
    checkOpen();
    try {
      return channel.tryLock(position, count, shared);
    } catch (OverlappingFileLockException heldInThisProcess) {
      return null;
    } catch (IOException e) {
      throw failure("lock", e);
    } catch (Error | IllegalMonitorStateException e) {
      wedged = true;
      throw Channels.unmask(e);
    }
  }

  void unlock(FileLock lock) {
    try {
      lock.release();
    } catch (IOException e) {
      throw failure("unlock", e);
    }
  }

  @Override
  public void close() {
    closed = true;
    try {
      if (wedged) {
        releaseClaim();
      } else {
        channel.close();
      }
    } catch (IOException e) {
      throw failure("close", e);
    }
  }

  private void checkOpen() {
    if (closed) {
      throw new IllegalStateException(path + " is closed");
    }
  }

  private static ByteBuffer part(byte[] buffer, int offset, int remaining) {
    return ByteBuffer.wrap(buffer, offset, Math.min(remaining, MAX_TRANSFER));
  }

  private RuntimeException failure(String action, IOException cause) {
    return cause instanceof ClosedChannelException
        ? new IllegalStateException(path + " is closed", cause)
        : RealDisk.failure(action, path, cause);
  }
}
