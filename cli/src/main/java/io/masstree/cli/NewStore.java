package io.masstree.cli;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A store that a command is about to create, and takes back if it is refused. That removes only
 * files that have a store's names and were not there before, and directories that are new and
 * empty.
 */
final class NewStore {
  private static final Pattern OWN_FILE =
      Pattern.compile("pages(\\.new)?|log-\\p{XDigit}{16}|data-\\p{XDigit}{8}|lock");
  private static final String LOCK = "lock";
  private static final String TEMPORARY = "tmp";

  private final Path directory;
  private final List<Path> filesBefore;

  /** From the innermost outwards. */
  private final List<Path> newDirectories = new ArrayList<>();

  private NewStore(Path directory) {
    this.directory = directory;
    this.filesBefore = ownFiles();
    Path path = directory.toAbsolutePath().resolve(TEMPORARY);
    for (; path != null && !Files.exists(path, NOFOLLOW_LINKS); path = path.getParent()) {
      // "absent/../present" does not exist, but would once its first part does.
      if (!Files.exists(path.normalize(), NOFOLLOW_LINKS)) {
        newDirectories.add(path);
      }
    }
  }

  /** Creates the store, and returns what {@code work} makes of it. */
  static <T> T create(Path directory, StoreOptions options, Function<Store, T> work) {
    NewStore created = new NewStore(directory);
    try (Store store = Store.open(directory, options)) {
      try {
        return work.apply(store);
      } catch (RuntimeException | Error refusal) {
        undo(refusal, () -> created.deleteFilesIfEmpty(store));
        throw refusal;
      }
    } catch (RuntimeException | Error refusal) {
      undo(refusal, created::deleteEmptyDirectories);
      throw refusal;
    }
  }

  /** The refusal is what the user needs to hear, even if the step fails too. */
  private static void undo(Throwable refusal, Runnable step) {
    try {
      step.run();
    } catch (RuntimeException alsoFailed) {
      refusal.addSuppressed(alsoFailed);
    }
  }

  /** The store is still open, so its lock keeps other writers from adding to it meanwhile. */
  private void deleteFilesIfEmpty(Store store) {
    if (store.maps().isEmpty()) {
      ownFiles().stream().filter(file -> !filesBefore.contains(file)).forEach(NewStore::delete);
    }
  }

  private void deleteEmptyDirectories() {
    if (filesBefore.containsAll(ownFiles())) {
      newDirectories.stream()
          .filter(path -> Files.isDirectory(path, NOFOLLOW_LINKS))
          .forEach(NewStore::delete);
    }
  }

  /** Returns the files that have a store's names, with the lock last. */
  private List<Path> ownFiles() {
    if (!Files.isDirectory(directory)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> OWN_FILE.matcher(file.getFileName().toString()).matches())
          .sorted(Comparator.comparing(file -> file.endsWith(LOCK)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void delete(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (DirectoryNotEmptyException expected) {
      // Somebody else has a use for it.
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
