package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A disk in memory that can crash, fill up and fail.
 *
 * <p>Every call that changes something is a numbered step. A crash yields a new disk and leaves
 * this one running, so one run of a workload gives the crash states of all its steps.
 */
public final class SimulatedDisk implements Disk {
  /** Whose file system to imitate. */
  public enum Rules {
    POSIX,
    /** No file is renamed over one that is open, and a sync of a directory does nothing. */
    WINDOWS
  }

  /** What a step does. */
  public enum Kind {
    CREATE,
    WRITE,
    TRUNCATE,
    SYNC,
    RENAME,
    DELETE,
    SYNC_DIRECTORY
  }

  /** A call that changes something. Steps count from 0. */
  public record Step(long number, Kind kind, Path path) {}

  private final Rules rules;
  private final SimulatedNames names;
  private final Set<Path> directories;
  private final SimulatedLocks locks = new SimulatedLocks();
  private final Set<Handle> handles = new HashSet<>();
  private Consumer<Step> listener = step -> {};
  private Predicate<Step> skippedSyncs = step -> false;
  private LongPredicate failingSteps = number -> false;
  private boolean failingReads;
  private boolean readOnly;
  private long capacity = Long.MAX_VALUE;
  private long steps;
  private long bytesRead;
  private long bytesWritten;

  /** Makes an empty disk, with the rules that {@code -Ddisk.rules} names, or else POSIX's. */
  public SimulatedDisk() {
    this(Rules.valueOf(System.getProperty("disk.rules", "POSIX")));
  }

  /** Makes an empty disk. */
  public SimulatedDisk(Rules rules) {
    this(rules, new SimulatedNames(), Set.of());
  }

  private SimulatedDisk(Rules rules, SimulatedNames names, Set<Path> directories) {
    this.rules = rules;
    this.names = names;
    this.directories = new HashSet<>(directories);
  }

  /** Returns one of the states in which a power loss now could leave this disk. */
  public synchronized SimulatedDisk afterPowerLoss(Random random) {
    return new SimulatedDisk(rules, names.afterPowerLoss(random), directories);
  }

  /** Returns this disk as killing its users would leave it: unlocked, and no more synced. */
  public synchronized SimulatedDisk afterKill() {
    return new SimulatedDisk(rules, names.copy(), directories);
  }

  /** Calls {@code listener} before each step, while no other thread can use the disk. */
  public synchronized void beforeStep(Consumer<Step> listener) {
    this.listener = listener;
  }

  /** Makes one step fail. A failing write writes its first half. */
  public synchronized void failAt(long step) {
    failingSteps = number -> number == step;
  }

  /** Makes a step and all later ones fail. */
  public synchronized void failFrom(long step) {
    failingSteps = number -> number >= step;
  }

  /** Makes every read fail, or work again. */
  public synchronized void failReads(boolean failing) {
    failingReads = failing;
  }

  /** Makes the reads fail that touch one byte of a file, as a bad sector does. */
  public synchronized void failReadsAt(Path file, long position) {
    existing(file).badPosition = position;
  }

  /** Makes writes fail once the files would hold more than {@code bytes} in all. */
  public synchronized void setCapacity(long bytes) {
    capacity = bytes;
  }

  /** Ends all failures and lifts the capacity. */
  public synchronized void heal() {
    failingSteps = number -> false;
    failingReads = false;
    capacity = Long.MAX_VALUE;
  }

  /** Makes the chosen syncs of files and directories return without doing anything. */
  public synchronized void skipSyncs(Predicate<Step> skipped) {
    skippedSyncs = skipped;
  }

  /** Refuses every change and every open for writing, or allows them again. */
  public synchronized void setReadOnly(boolean readOnly) {
    this.readOnly = readOnly;
  }

  /** Ends every lock without telling its holder, as POSIX does when a file is copied. */
  public void dropLocks() {
    locks.dropAll();
  }

  /** Flips bit {@code bit % 8} of byte {@code bit / 8}. */
  public synchronized void flipBit(Path file, long bit) {
    existing(file).flipBit(bit);
  }

  /** Returns a copy of a file's bytes. */
  public synchronized byte[] contents(Path file) {
    byte[] bytes = new byte[existing(file).size()];
    existing(file).read(0, bytes, 0, bytes.length);
    return bytes;
  }

  public synchronized long steps() {
    return steps;
  }

  public synchronized int openHandles() {
    return handles.size();
  }

  public synchronized long bytesRead() {
    return bytesRead;
  }

  public synchronized long bytesWritten() {
    return bytesWritten;
  }

  /** Returns the sum of the lengths of all files. */
  public synchronized long bytesUsed() {
    return names.files().values().stream().mapToLong(SimulatedContents::size).sum();
  }

  @Override
  public synchronized DiskFile open(Path file, Mode mode) {
    require(mode == Mode.READ || !readOnly, file, "Read-only file system");
    if (mode == Mode.CREATE) {
      require(!exists(file), file, "File exists");
      require(isDirectory(absolute(file).getParent()), file, "No such file or directory");
      step(Kind.CREATE, file);
      names.move(null, absolute(file), new SimulatedContents());
    }
    Handle handle = new Handle(file, existing(file), mode != Mode.READ);
    handles.add(handle);
    return handle;
  }

  @Override
  public synchronized LockFile openLockFile(Path file, boolean writable) {
    if (writable && !exists(file)) {
      try (DiskFile created = open(file, Mode.CREATE)) {
        created.write(0, Preamble.LOCK.bytes());
      }
    }
    return locks.open(existing(file), open(file, writable ? Mode.WRITE : Mode.READ)::close);
  }

  @Override
  public synchronized boolean exists(Path path) {
    return isDirectory(path) || names.files().containsKey(absolute(path));
  }

  @Override
  public synchronized Object identity(Path file) {
    return names.files().get(absolute(file));
  }

  @Override
  public synchronized boolean isDirectory(Path path) {
    return absolute(path).getParent() == null || directories.contains(absolute(path));
  }

  @Override
  public synchronized List<String> list(Path directory) {
    require(isDirectory(directory), directory, "Not a directory");
    return Stream.concat(names.files().keySet().stream(), directories.stream())
        .filter(path -> absolute(directory).equals(path.getParent()))
        .map(path -> path.getFileName().toString())
        .sorted()
        .toList();
  }

  @Override
  public synchronized void createDirectories(Path directory) {
    if (!isDirectory(directory)) {
      require(!exists(directory), directory, "File exists");
      createDirectories(absolute(directory).getParent());
      step(Kind.CREATE, directory);
      directories.add(absolute(directory));
    }
  }

  @Override
  public synchronized void rename(Path from, Path to) {
    SimulatedContents file = existing(from);
    Object replaced = identity(to);
    boolean inUse = handles.stream().anyMatch(handle -> handle.contents == replaced);
    require(rules != Rules.WINDOWS || !inUse, to, "Access is denied");
    step(Kind.RENAME, from);
    names.move(absolute(from), absolute(to), file);
  }

  @Override
  public synchronized void delete(Path path) {
    if (isDirectory(path)) {
      require(list(path).isEmpty(), path, "Directory not empty");
      step(Kind.DELETE, path);
      names.sync(absolute(path));
      directories.remove(absolute(path));
    } else if (exists(path)) {
      step(Kind.DELETE, path);
      names.move(absolute(path), null, existing(path));
    }
  }

  @Override
  public synchronized void syncDirectory(Path directory) {
    if (rules != Rules.WINDOWS && !skippedSyncs.test(step(Kind.SYNC_DIRECTORY, directory))) {
      names.sync(absolute(directory));
    }
  }

  private Step step(Kind kind, Path path) {
    Step step = announce(kind, path);
    require(!failingSteps.test(step.number), path, "Input/output error");
    return step;
  }

  private Step announce(Kind kind, Path path) {
    require(!readOnly, path, "Read-only file system");
    Step step = new Step(steps++, kind, path);
    listener.accept(step);
    return step;
  }

  private SimulatedContents existing(Path file) {
    SimulatedContents contents = names.files().get(absolute(file));
    require(contents != null, file, "No such file or directory");
    return contents;
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private static void require(boolean condition, Path path, String reason) {
    if (!condition) {
      throw new StoreException("cannot use " + path + ": " + reason, new IOException(reason));
    }
  }

  private final class Handle implements DiskFile {
    private final Path path;
    private final SimulatedContents contents;
    private final boolean writable;

    Handle(Path path, SimulatedContents contents, boolean writable) {
      this.path = path;
      this.contents = contents;
      this.writable = writable;
    }

    @Override
    public Path path() {
      return path;
    }

    @Override
    public long size() {
      synchronized (SimulatedDisk.this) {
        checkOpen(false);
        return contents.size();
      }
    }

    @Override
    public int read(long position, byte[] buffer, int offset, int length) {
      synchronized (SimulatedDisk.this) {
        checkOpen(false);
        boolean bad = position <= contents.badPosition && contents.badPosition < position + length;
        require(!failingReads && !bad, path, "Input/output error");
        int count = contents.read(position, buffer, offset, length);
        bytesRead += count;
        return count;
      }
    }

    @Override
    public void write(long position, byte[] buffer, int offset, int length) {
      synchronized (SimulatedDisk.this) {
        checkOpen(true);
        boolean failing = failingSteps.test(announce(Kind.WRITE, path).number);
        long room = capacity == Long.MAX_VALUE ? Integer.MAX_VALUE : capacity - bytesUsed();
        long fitting = Math.max(0, contents.size() + Math.max(0, room) - position);
        int count = (int) Math.min(failing ? length / 2 : length, fitting);
        contents.write(position, buffer, offset, count);
        bytesWritten += count;
        require(!failing, path, "Input/output error");
        require(count == length, path, "No space left on device");
      }
    }

    @Override
    public void truncate(long size) {
      synchronized (SimulatedDisk.this) {
        checkOpen(true);
        step(Kind.TRUNCATE, path);
        contents.truncate(size);
      }
    }

    @Override
    public void sync() {
      synchronized (SimulatedDisk.this) {
        checkOpen(false);
        if (!skippedSyncs.test(step(Kind.SYNC, path))) {
          contents.sync();
        }
      }
    }

    @Override
    public void close() {
      synchronized (SimulatedDisk.this) {
        handles.remove(this);
      }
    }

    private void checkOpen(boolean forWriting) {
      if (!handles.contains(this)) {
        throw new IllegalStateException(path + " is closed");
      }
      if (forWriting && !writable) {
        throw new IllegalStateException(path + " is open for reading only");
      }
    }
  }
}
