package io.masstree.persistence.io;

import io.masstree.persistence.StoreException;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The machine's file system, and those of other {@code java.nio} providers. */
final class RealDisk implements Disk {
  static final RealDisk INSTANCE = new RealDisk();

  private RealDisk() {}

  @Override
  public DiskFile open(Path file, Mode mode) {
    try {
      return new RealFile(file, Channels.open(file, mode));
    } catch (IOException e) {
      throw failure(mode == Mode.CREATE ? "create" : "open", file, e);
    }
  }

  @Override
  public LockFile openLockFile(Path file, boolean writable) {
    return RealLockFile.open(file, writable);
  }

  @Override
  public void copyAccess(Path model, Path file) {
    PosixFileAttributeView view =
        Files.getFileAttributeView(file, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    if (view == null) {
      return;
    }
    try {
      PosixFileAttributes wanted = Files.readAttributes(model, PosixFileAttributes.class);
      view.setPermissions(wanted.permissions());
      view.setGroup(wanted.group());
      view.setOwner(wanted.owner());
    } catch (IOException ignored) {
      // A new store has no model, and only an administrator may give a file away.
    }
  }

  @Override
  public boolean exists(Path path) {
    return examine(path) != null;
  }

  @Override
  public @Nullable Object identity(Path file) {
    BasicFileAttributes found = examine(file);
    if (found == null) {
      return null;
    }
    try {
      Object key = found.fileKey() != null ? found.fileKey() : file.toRealPath();
      // Another provider's keys are unique only within one of its file systems.
      return Channels.isOnMachine(file) ? key : List.of(file.getFileSystem(), key);
    } catch (IOException e) {
      throw failure("examine", file, e);
    }
  }

  @Override
  public @Nullable Object stamp(Path directory) {
    if (!Channels.isOnMachine(directory)
        || !directory.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return null;
    }
    try {
      Map<String, Object> found = Files.readAttributes(directory, "unix:dev,ino,ctime");
      // A file system that keeps whole seconds has too long a tick.
      return found.get("ctime") instanceof FileTime time
              && time.to(TimeUnit.NANOSECONDS) % 1_000_000_000 != 0
          ? found
          : null;
    } catch (IOException gone) {
      return null;
    }
  }

  @Override
  public boolean isDirectory(Path path) {
    BasicFileAttributes found = examine(path);
    return found != null && found.isDirectory();
  }

  /** Returns null only if nothing is there. {@link Files#exists} takes any failure for absence. */
  private @Nullable BasicFileAttributes examine(Path path) {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class);
    } catch (NoSuchFileException absent) {
      return null;
    } catch (IOException e) {
      // A path that leads through a file has no exception of its own.
      Path parent = path.getParent();
      if (parent != null && !isDirectory(parent)) {
        return null;
      }
      throw failure("examine", path, e);
    }
  }

  @Override
  public List<String> list(Path directory) {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (IOException | DirectoryIteratorException e) {
      throw failure("list", directory, e);
    }
    Collections.sort(names);
    return names;
  }

  @Override
  public void createDirectories(Path directory) {
    Path parent = directory.toAbsolutePath().getParent();
    if (parent == null || isDirectory(directory)) {
      return;
    }
    Channels.requireSupport(directory);
    createDirectories(parent);
    try {
      Files.createDirectories(directory);
    } catch (IOException e) {
      throw failure("create the directory", directory, e);
    }
    syncDirectory(parent);
  }

  @Override
  public void rename(Path from, Path to) {
    try {
      Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure("rename", from, e);
    }
  }

  @Override
  public void delete(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      throw failure("delete", path, e);
    }
  }

  @Override
  public void syncDirectory(Path directory) {
    if (Channels.WINDOWS) {
      return; // Java cannot open a directory there.
    }
    try (AsynchronousFileChannel channel = Channels.open(directory, Mode.READ)) {
      channel.force(true);
    } catch (IOException e) {
      // Other providers have no directories to open, and keep names as they see fit.
      if (Channels.isOnMachine(directory)) {
        throw failure("sync", directory, e);
      }
    }
  }

  static StoreException failure(String action, Path path, Exception cause) {
    return new StoreException("cannot " + action + " " + path + ": " + reason(cause), cause);
  }

  /** The JDK gives the commonest reasons only as a type, with the path for a message. */
  private static String reason(Exception cause) {
    if (cause instanceof NoSuchFileException) {
      return "No such file or directory";
    } else if (cause instanceof AccessDeniedException) {
      return "Permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      return "File exists";
    } else if (cause instanceof NotDirectoryException) {
      return "Not a directory";
    } else if (cause instanceof DirectoryNotEmptyException) {
      return "Directory not empty";
    }
    String reason = cause instanceof FileSystemException e ? e.getReason() : cause.getMessage();
    return reason == null ? cause.toString() : reason;
  }
}
