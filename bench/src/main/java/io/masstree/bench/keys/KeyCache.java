package io.masstree.bench.keys;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Prepared key files, made once and kept between runs. */
public final class KeyCache {
  /** Below this, batches of N/1000 and scans of 100 make no sense. */
  public static final int FEWEST_KEYS = 1_000;

  /** {@code size} keys, what reports call them, and their file unless they are computed. */
  public record Keys(String title, int size, @Nullable Path file) {}

  private final Path directory;

  public KeyCache(Path directory) {
    this.directory = directory;
  }

  public Keys generated(KeySet set, int count) throws IOException {
    Path file = Files.createDirectories(directory).resolve(set + "-" + count);
    if (!Files.exists(file)) {
      KeyFiles.write(file, set.generate(count));
    }
    return new Keys(set.generatedTitle(), count, file);
  }

  /** Returns at most {@code count} of the lines of {@code source}. */
  public Keys read(String title, Path source, int count) throws IOException {
    if (!Files.isRegularFile(source)) {
      throw new IllegalArgumentException(source + ": no such file");
    }
    int identity =
        Objects.hash(source.toRealPath(), Files.size(source), Files.getLastModifiedTime(source));
    Path file =
        Files.createDirectories(directory).resolve("file-%08x-%d".formatted(identity, count));
    if (!Files.exists(file)) {
      byte[][] keys = KeyFiles.readLines(source);
      if (keys.length < FEWEST_KEYS) {
        throw new IllegalArgumentException(
            "%s has %d distinct lines; a benchmark needs at least %d"
                .formatted(source, keys.length, FEWEST_KEYS));
      }
      KeyFiles.write(file, KeyFiles.thin(keys, count));
    }
    return new Keys(title, KeyFiles.count(file), file);
  }
}
