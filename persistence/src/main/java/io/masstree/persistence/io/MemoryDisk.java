package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A disk on the heap, for the one store at {@link #ROOT}. Every other path is the machine's, so
 * that the store can write a backup.
 */
public final class MemoryDisk implements Disk {
  /** The store's directory, as messages name it. */
  public static final Path ROOT = Path.of("(memory)");

  private static final Disk ELSEWHERE = Disk.real();

  // The monitor guards these.
  private final Map<Path, MemoryFile.Bytes> files = new HashMap<>();
  private final Set<Path> directories = new HashSet<>();

  private static boolean isHere(Path path) {
    return path.startsWith(ROOT);
  }

  @Override
  public DiskFile open(Path file, Mode mode) {
    return isHere(file) ? new MemoryFile(file, find(file, mode)) : ELSEWHERE.open(file, mode);
  }

  private synchronized MemoryFile.Bytes find(Path file, Mode mode) {
    if (mode == Mode.CREATE && files.putIfAbsent(file, new MemoryFile.Bytes()) != null) {
      throw new StoreException("cannot create " + file + ": File exists");
    }
    MemoryFile.Bytes found = files.get(file);
    if (found == null) {
      throw new StoreException("cannot open " + file + ": No such file or directory");
    }
    return found;
  }

  @Override
  public LockFile openLockFile(Path file, boolean writable) {
    if (!isHere(file)) {
      return ELSEWHERE.openLockFile(file, writable);
    }
    synchronized (this) {
      files.putIfAbsent(file, new MemoryFile.Bytes());
    }
    return new Uncontested();
  }

  @Override
  public void copyAccess(Path model, Path file) {
    if (!isHere(model) && !isHere(file)) {
      ELSEWHERE.copyAccess(model, file);
    }
  }

  @Override
  public boolean exists(Path path) {
    return isHere(path) ? identity(path) != null : ELSEWHERE.exists(path);
  }

  @Override
  public synchronized @Nullable Object identity(Path file) {
    if (!isHere(file)) {
      return ELSEWHERE.identity(file);
    }
    return directories.contains(file) ? file : files.get(file);
  }

  @Override
  public synchronized boolean isDirectory(Path path) {
    return isHere(path) ? directories.contains(path) : ELSEWHERE.isDirectory(path);
  }

  @Override
  public synchronized List<String> list(Path directory) {
    if (!isHere(directory)) {
      return ELSEWHERE.list(directory);
    }
    Set<Path> all = new HashSet<>(directories);
    all.addAll(files.keySet());
    return all.stream()
        .filter(path -> directory.equals(path.getParent()))
        .map(path -> path.getFileName().toString())
        .sorted()
        .toList();
  }

  @Override
  public synchronized void createDirectories(Path directory) {
    if (!isHere(directory)) {
      ELSEWHERE.createDirectories(directory);
      return;
    }
    for (Path each = directory; each != null; each = each.getParent()) {
      directories.add(each);
    }
  }

  @Override
  public synchronized void rename(Path from, Path to) {
    if (isHere(from)) {
      files.put(to, find(from, Mode.READ));
      files.remove(from);
    } else {
      ELSEWHERE.rename(from, to);
    }
  }

  @Override
  public synchronized void delete(Path path) {
    if (isHere(path)) {
      files.remove(path);
      directories.remove(path);
    } else {
      ELSEWHERE.delete(path);
    }
  }

  @Override
  public void syncDirectory(Path directory) {
    if (!isHere(directory)) {
      ELSEWHERE.syncDirectory(directory);
    }
  }

  /** The locks of a store that nobody else can open. */
  private static final class Uncontested implements LockFile {
    private volatile byte[] note = {};

    @Override
    public Lock tryExclusive(long number) {
      return () -> {};
    }

    @Override
    public Lock tryShared(long number) {
      return tryExclusive(number);
    }

    @Override
    public boolean isAnyHeld(long from, long to) {
      return false;
    }

    @Override
    public byte[] readNote() {
      return note;
    }

    @Override
    public void writeNote(byte[] newNote) {
      note = newNote;
    }

    @Override
    public void close() {}
  }
}
