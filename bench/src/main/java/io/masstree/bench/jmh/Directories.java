package io.masstree.bench.jmh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Measures and removes the directories that benchmarks make. */
public final class Directories {
  private Directories() {}

  public static void delete(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }

  /** Returns the bytes of all files. One that an open store deletes meanwhile counts as empty. */
  static long size(Path directory) throws IOException {
    try (Stream<Path> paths = Files.list(directory)) {
      long bytes = 0;
      for (Path path : paths.toList()) {
        bytes += Files.isDirectory(path) ? size(path) : path.toFile().length();
      }
      return bytes;
    }
  }
}
