package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file named to {@code load}, or standard input. */
final class InputFile {
  private static final String STANDARD_INPUT = "-";

  private final Path path;
  private final @Nullable InputStream standardInput;
  private final long size;

  private InputFile(Path path, InputStream in) {
    this.path = path;
    this.standardInput = path.toString().equals(STANDARD_INPUT) ? in : null;
    this.size = standardInput != null ? Progress.UNKNOWN : checkedSize();
  }

  /**
   * Checks all the files first, so that a mistyped name neither creates a store nor wastes time.
   */
  static List<InputFile> all(List<Path> paths, InputStream standardInput) {
    if (Collections.frequency(paths, Path.of(STANDARD_INPUT)) > 1) {
      throw CommandException.badInput("standard input (-) can be read only once");
    }
    return paths.stream().map(path -> new InputFile(path, standardInput)).toList();
  }

  static long totalBytes(List<InputFile> files) {
    boolean known = files.stream().allMatch(file -> file.size != Progress.UNKNOWN);
    return known ? files.stream().mapToLong(file -> file.size).sum() : Progress.UNKNOWN;
  }

  String name() {
    return standardInput != null ? "standard input" : path.toString();
  }

  InputStream open() throws IOException {
    // Unlike a channel's stream, this one never seeks, which a named pipe would refuse.
    return standardInput != null ? standardInput : new FileInputStream(path.toFile());
  }

  CommandException refuse(IOException failure) {
    String cause = Failures.describe(failure);
    return CommandException.badInput(cause.startsWith(name()) ? cause : name() + ": " + cause);
  }

  private long checkedSize() {
    if (Files.isDirectory(path)) {
      throw CommandException.badInput(path + ": this is a directory, not a file");
    }
    try {
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      return Files.isRegularFile(path) ? Files.size(path) : Progress.UNKNOWN;
    } catch (IOException unreadable) {
      if (StoreArgument.looksLikeUrl(path)) {
        throw CommandException.badInput(
            "a FILE looks like a URL, and load fetches nothing: " + path);
      }
      throw refuse(unreadable);
    }
  }
}
