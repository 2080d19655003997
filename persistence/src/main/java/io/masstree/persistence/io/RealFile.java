package io.masstree.persistence.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;

/** An open file of the machine's file system. */
final class RealFile implements DiskFile {
  /** The JDK keeps a native buffer per thread as large as that thread's largest transfer. */
  private static final int MAX_TRANSFER = 256 << 10;

  /** Past any data, which a mandatory lock would make unreadable. */
  private static final long CLAIMED_BYTE = 1L << 62;

  private final Path path;
  private final AsynchronousFileChannel channel;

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
    try {
      return channel.size();
    } catch (IOException e) {
      throw failure("measure", e);
    }
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    try {
      int done = 0;
      while (done < length) {
        ByteBuffer part = part(buffer, offset + done, length - done);
        int count = Channels.await(channel.read(part, position + done));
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
        ByteBuffer part = part(buffer, offset + done, length - done);
        done += Channels.await(channel.write(part, position + done));
      }
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  @Override
  public void truncate(long size) {
    try {
      channel.truncate(size);
    } catch (IOException e) {
      throw failure("truncate", e);
    }
  }

  @Override
  public void sync() {
    try {
      channel.force(false); // fdatasync, which covers the length
    } catch (IOException e) {
      throw failure("sync", e);
    }
  }

  @Override
  public boolean tryClaim() {
    try {
      return channel.tryLock(CLAIMED_BYTE, 1, false) != null;
    } catch (OverlappingFileLockException claimedInThisProcess) {
      return false;
    } catch (IOException e) {
      throw failure("lock", e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure("close", e);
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
