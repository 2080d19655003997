package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the system tells of its processes. Linux is asked directly, since {@link ProcessHandle}
 * takes a zombie for alive there, and gives start times that move when the clock is set.
 */
final class Processes {
  private static final Path PROC = Path.of("/proc");
  private static final @Nullable String OWN_STATUS = read(PROC.resolve("self/stat"));

  // In a process's status, counted from the end of its name.
  private static final int STATE_FIELD = 0;
  private static final int START_FIELD = 19;

  private Processes() {}

  /** Returns the id under which {@link #started} finds this process. */
  static long ownPid() {
    return OWN_STATUS == null
        ? ProcessHandle.current().pid()
        : Long.parseLong(OWN_STATUS.substring(0, OWN_STATUS.indexOf(' ')));
  }

  /** Returns when a process started, in some fixed form, or null if it is not seen to run. */
  static @Nullable String started(long pid) {
    if (OWN_STATUS == null) {
      return ProcessHandle.of(pid)
          .flatMap(process -> process.info().startInstant())
          .map(Instant::toString)
          .orElse(null);
    }
    String status = read(PROC.resolve(Long.toString(pid)).resolve("stat"));
    if (status == null) {
      return null;
    }
    String[] fields = status.substring(status.lastIndexOf(')') + 1).strip().split(" ", -1);
    if (fields.length <= START_FIELD || "ZX".contains(fields[STATE_FIELD])) {
      return null;
    }
    String boot = read(PROC.resolve("sys/kernel/random/boot_id"));
    return String.join(" ", boot == null ? "" : boot.strip(), fields[START_FIELD]);
  }

  /** Returns false only if the process is seen not to have that file open for writing. */
  static boolean mayWriteTo(long pid, Object file) {
    Path descriptors = PROC.resolve(Long.toString(pid)).resolve("fd");
    try (DirectoryStream<Path> links = Files.newDirectoryStream(descriptors)) {
      for (Path link : links) {
        if (mayWriteThrough(link, file)) {
          return true;
        }
      }
      return false;
    } catch (IOException | DirectoryIteratorException notOursToSee) {
      return true;
    }
  }

  /** The permissions of the link are the mode in which the file was opened. */
  private static boolean mayWriteThrough(Path link, Object file) {
    try {
      return Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
              .contains(PosixFilePermission.OWNER_WRITE)
          && file.equals(Files.readAttributes(link, BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return Files.exists(link, LinkOption.NOFOLLOW_LINKS);
    }
  }

  private static @Nullable String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException absent) {
      return null;
    }
  }
}
