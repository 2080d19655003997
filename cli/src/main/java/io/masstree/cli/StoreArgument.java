package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import io.masstree.persistence.Compression;
import io.masstree.persistence.ShardedMap;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreStats;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import picocli.CommandLine.Parameters;

/**
 * The first argument of every subcommand: the store's directory. Stores open in paged mode, so that
 * a command reads only the pages that it needs.
 */
final class StoreArgument {
  @Parameters(index = "0", paramLabel = "STORE", description = "The store's directory.")
  private Path directory;

  private Compression compression = Compression.LZ4;

  /** Returns whether a path was typed as a URL, whose two slashes it has made one. */
  static boolean looksLikeUrl(Path path) {
    String text = path.toString();
    return text.contains(":") && text.matches("(?s)[A-Za-z][A-Za-z0-9+.-]++:[/\\\\].*");
  }

  /** Refuses what cannot be meant as a directory, and would be created as one. */
  static Path checked(String label, Path path) {
    if (path.toString().isEmpty()) {
      // As from an unset shell variable, which must not mean the working directory.
      throw CommandException.badInput(label + " is empty; name a directory");
    } else if (looksLikeUrl(path) && !Store.exists(path) && !ShardedMap.exists(path)) {
      throw CommandException.badInput(
          "%s looks like a URL, and must be a directory; are the arguments in the right order? If it is meant, write ./%s"
              .formatted(label, path));
    }
    return path;
  }

  /** Refuses a slip in this argument now, before it shows as a puzzling fault of another. */
  void check() {
    checked("STORE", directory);
  }

  /** Returns the directory for a command that needs a store, and so refuses a folder of shards. */
  Path directory() {
    if (holdsShards()) {
      throw CommandException.badInput(
          directory
              + " is a folder of shards, which is read-only: only get, scan, count and check take one");
    }
    return directory;
  }

  /** Returns the directory for a command that takes a folder of shards too. */
  Path storeOrShards() {
    return checked("STORE", directory);
  }

  boolean holdsShards() {
    return !Store.exists(storeOrShards()) && ShardedMap.exists(directory);
  }

  /** Makes a writer compress what it writes in this way. */
  StoreArgument compressing(CompressionOption option) {
    compression = option.value();
    return this;
  }

  /** Opens the store read-only, which works beside a writer and creates nothing. */
  Store openToRead() {
    return openToRead(directory());
  }

  static Store openToRead(Path directory) {
    return Store.open(directory, paged().readOnly(true).build());
  }

  /** Opens an existing store as its one writer. */
  Store openToWrite() {
    return Store.open(directory(), writing().createIfMissing(false).build());
  }

  /** Opens the store as {@link #openToRead} or {@link #openToWrite} do, to read all of it. */
  Store openWithProgress(boolean readOnly, Progress progress, String task) {
    StoreOptions options =
        (readOnly ? paged().readOnly(true) : writing()).createIfMissing(false).build();
    if (!progress.isShown()) {
      return Store.open(directory(), options);
    }
    Store store = Store.open(directory(), options, progress::stepBy);
    try {
      StoreStats stats = store.stats();
      progress.startBytes(task, stats.pageFileBytes() - stats.freeBytes());
      return store;
    } catch (RuntimeException | Error failure) {
      store.close();
      throw failure;
    }
  }

  /** Returns the size of the store's files, or {@link Progress#UNKNOWN}. */
  long fileBytes() {
    File[] files = directory().toFile().listFiles(File::isFile);
    return files == null ? Progress.UNKNOWN : Arrays.stream(files).mapToLong(File::length).sum();
  }

  /** Runs {@code work} as the store's writer. A store made for work that fails is taken back. */
  <T> T writeOrCreate(Function<Store, T> work) {
    if (!Store.exists(directory())) {
      return NewStore.create(directory, writing().build(), work);
    }
    try (Store store = openToWrite()) {
      return work.apply(store);
    }
  }

  private StoreOptions.Builder writing() {
    return paged().compression(compression);
  }

  private static StoreOptions.Builder paged() {
    return StoreOptions.builder().mode(StoreOptions.Mode.PAGED);
  }
}
