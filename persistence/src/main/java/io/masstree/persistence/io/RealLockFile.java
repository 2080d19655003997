package io.masstree.persistence.io;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Locks on single bytes of a file.
 *
 * <p>POSIX drops all of a process's locks on a file when the process closes any descriptor of it.
 * So all users of one file, by whatever path, share its channels, and the last to leave closes
 * them. {@link #OPEN} guards all state.
 */
final class RealLockFile implements LockFile {
  /** Lock 0 lies past the preamble, which mandatory locks would make unreadable. */
  private static final long FIRST_BYTE = 4096;

  private static final Map<Object, SharedFile> OPEN = new HashMap<>();

  private final Path path;
  private final SharedFile file;
  private final AsynchronousFileChannel channel;
  private final List<Claim> claims = new ArrayList<>();
  private boolean closed;

  private RealLockFile(Path path, SharedFile file, AsynchronousFileChannel channel) {
    this.path = path;
    this.file = file;
    this.channel = channel;
  }

  static LockFile open(Path path, boolean writable) {
    synchronized (OPEN) {
      try {
        if (writable) {
          createIfMissing(path);
        }
        Object identity = identity(path);
        SharedFile file = OPEN.getOrDefault(identity, new SharedFile(identity));
        AsynchronousFileChannel channel = file.channel(path, writable);
        file.users++;
        OPEN.put(identity, file);
        return new RealLockFile(path, file, channel);
      } catch (IOException e) {
        throw RealDisk.failure("open", path, e);
      }
    }
  }

  private static void createIfMissing(Path path) throws IOException {
    try (DiskFile created = new RealFile(path, Channels.open(path, Disk.Mode.CREATE))) {
      created.write(0, Preamble.LOCK.bytes());
    } catch (FileAlreadyExistsException expected) {
      // Creating is the only test for existence that does not race with another process.
    }
  }

  private static Object identity(Path path) throws IOException {
    Object inode = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    return inode != null ? inode : path.toRealPath();
  }

  @Override
  public @Nullable Lock tryExclusive(long number) {
    return claim(number, false);
  }

  @Override
  public @Nullable Lock tryShared(long number) {
    return claim(number, true);
  }

  private @Nullable Lock claim(long number, boolean shared) {
    synchronized (OPEN) {
      HeldByte held = file.held.get(number);
      if (held == null) {
        FileLock lock = tryLock(number, 1, shared);
        if (lock == null) {
          return null;
        }
        held = new HeldByte(number, lock);
        file.held.put(number, held);
      } else if (!shared || !held.lock.isShared()) {
        return null;
      }
      Claim claim = new Claim(held);
      held.claims++;
      claims.add(claim);
      return claim;
    }
  }

  @Override
  public boolean isAnyHeld(long from, long to) {
    synchronized (OPEN) {
      if (from >= to) {
        return false;
      }
      FileLock probe = tryLock(from, to - from, false);
      if (probe != null) {
        unlock(probe);
      }
      return probe == null;
    }
  }

  private @Nullable FileLock tryLock(long number, long count, boolean shared) {
    if (closed) {
      throw new IllegalStateException(path + " is closed");
    }
    try {
      return channel.tryLock(FIRST_BYTE + number, count, shared);
    } catch (OverlappingFileLockException heldInThisProcess) {
      return null;
    } catch (IOException e) {
      throw RealDisk.failure("lock", path, e);
    }
  }

  private void unlock(FileLock lock) {
    try {
      lock.release();
    } catch (IOException e) {
      throw RealDisk.failure("unlock", path, e);
    }
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (closed) {
        return;
      }
      closed = true;
      try {
        List.copyOf(claims).forEach(Claim::release);
      } finally {
        if (--file.users == 0) {
          OPEN.remove(file.identity);
          file.channels.values().forEach(open -> new RealFile(path, open).close());
        }
      }
    }
  }

  /** What this process holds of one file. */
  private static final class SharedFile {
    final Object identity;
    final Map<Disk.Mode, AsynchronousFileChannel> channels = new HashMap<>();
    final Map<Long, HeldByte> held = new HashMap<>();
    int users;

    SharedFile(Object identity) {
      this.identity = identity;
    }

    AsynchronousFileChannel channel(Path path, boolean writable) throws IOException {
      Disk.Mode mode = writable ? Disk.Mode.WRITE : Disk.Mode.READ;
      AsynchronousFileChannel channel = channels.get(mode);
      if (channel == null) {
        channel = Channels.open(path, mode);
        channels.put(mode, channel);
      }
      return channel;
    }
  }

  /** The JDK allows a process one lock on a byte, so its sharers are counted here. */
  private static final class HeldByte {
    final long number;
    final FileLock lock;
    int claims;

    HeldByte(long number, FileLock lock) {
      this.number = number;
      this.lock = lock;
    }
  }

  private final class Claim implements Lock {
    private final HeldByte held;

    Claim(HeldByte held) {
      this.held = held;
    }

    @Override
    public void release() {
      synchronized (OPEN) {
        if (claims.remove(this) && --held.claims == 0) {
          file.held.remove(held.number);
          unlock(held.lock);
        }
      }
    }
  }
}
