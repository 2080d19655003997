package io.masstree.persistence.io;

import java.io.IOException;
import java.nio.channels.FileLock;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Locks on single bytes of a file, and a note after its preamble.
 *
 * <p>POSIX drops all of a process's locks on a file when the process closes any descriptor of it.
 * So all users of one file, by whatever path, share its channels, and the last to leave closes
 * them. {@link #OPEN} guards all state.
 */
final class RealLockFile implements LockFile {
  /** Lock 0 lies past the preamble, which mandatory locks would make unreadable. */
  private static final long FIRST_BYTE = 4096;

  private static final int MAX_NOTE = (int) FIRST_BYTE - Preamble.SIZE;

  private static final Map<Object, SharedFile> OPEN = new HashMap<>();

  private final Path path;
  private final SharedFile file;
  private final RealFile channel;
  private final List<Claim> claims = new ArrayList<>();
  private boolean closed;

  private RealLockFile(Path path, SharedFile file, RealFile channel) {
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
        Object identity = RealDisk.INSTANCE.identity(path);
        if (identity == null) {
          throw new NoSuchFileException(path.toString());
        }
        SharedFile file = OPEN.getOrDefault(identity, new SharedFile(identity));
        LockFile opened = new RealLockFile(path, file, file.channel(path, writable));
        OPEN.put(identity, file);
        file.users++;
        return opened;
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
        channel.unlock(probe);
      }
      return probe == null;
    }
  }

  private @Nullable FileLock tryLock(long number, long count, boolean shared) {
    if (closed) {
      throw new IllegalStateException(path + " is closed");
    }
    return channel.tryLock(FIRST_BYTE + number, count, shared);
  }

  @Override
  public byte[] readNote() {
    byte[] note = new byte[(int) Math.max(0, Math.min(channel.size() - Preamble.SIZE, MAX_NOTE))];
    return Arrays.copyOf(note, channel.read(Preamble.SIZE, note, 0, note.length));
  }

  @Override
  public void writeNote(byte[] note) {
    channel.write(Preamble.SIZE, note);
    channel.truncate(Preamble.SIZE + (long) note.length);
  }

  /** Goes on where it was, if an error has cut an earlier call short. */
  @Override
  public void close() {
    synchronized (OPEN) {
      while (!claims.isEmpty()) {
        claims.get(claims.size() - 1).release();
      }
      if (!closed) {
        closed = true;
        file.users--;
      }
      if (file.users == 0) {
        OPEN.remove(file.identity, file);
        for (RealFile open : file.channels.values()) {
          open.close();
        }
      }
    }
  }

  /** What this process holds of one file. */
  private static final class SharedFile {
    final Object identity;
    final Map<Disk.Mode, RealFile> channels = new HashMap<>();
    final Map<Long, HeldByte> held = new HashMap<>();
    int users;

    SharedFile(Object identity) {
      this.identity = identity;
    }

    RealFile channel(Path path, boolean writable) throws IOException {
      Disk.Mode mode = writable ? Disk.Mode.WRITE : Disk.Mode.READ;
      RealFile channel = channels.get(mode);
      if (channel == null) {
        channel = new RealFile(path, Channels.open(path, mode));
        channels.put(mode, channel);
      }
      return channel;
    }
  }

  /** The JDK allows a process one lock on a byte, so its sharers are counted here. */
  private static final class HeldByte {
    final Long number;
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
          channel.unlock(held.lock);
        }
      }
    }
  }
}
