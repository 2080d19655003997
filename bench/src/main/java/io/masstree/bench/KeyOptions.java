package io.masstree.bench;

import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.keys.KeySet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which keys to use, and where they come from. */
final class KeyOptions {
  private static final Path DEBIAN_WORDS = Path.of("/usr/share/dict/american-english-insane");

  @Option(
      names = "--keys",
      paramLabel = "FILE",
      description = "Use your own keys alone: one a line, plain or gzip.")
  @Nullable Path own;

  @Option(
      names = "--key-sets",
      split = ",",
      paramLabel = "SET",
      description = "Of: ${COMPLETION-CANDIDATES}.")
  List<KeySet> sets = new ArrayList<>();

  @Option(
      names = "--urls",
      paramLabel = "FILE",
      description = "Real URLs, in place of generated ones.")
  @Nullable Path urls;

  @Option(names = "--paths", paramLabel = "FILE", description = "Real file paths, likewise.")
  @Nullable Path paths;

  @Option(
      names = "--words",
      paramLabel = "FILE",
      description = "Real words (default: Debian's wamerican-insane, if installed).")
  @Nullable Path words;

  @Option(names = "--size", paramLabel = "N", description = "Use at most N keys of each set.")
  @Nullable Integer size;

  Plan plan(Suite suite) {
    if (size != null && size < KeyCache.FEWEST_KEYS) {
      throw new IllegalArgumentException("--size must be at least " + KeyCache.FEWEST_KEYS);
    }
    if (own != null && (urls != null || !sets.isEmpty())) {
      throw new IllegalArgumentException("--keys goes with neither --urls nor --key-sets");
    }
    // The user's keys take the place of the URLs, which every group accepts.
    List<KeySet> chosen = own == null ? sets : List.of(KeySet.URLS);
    return new Plan(suite, chosen, size == null ? suite.mostKeys() : size);
  }

  KeyCache.Keys prepare(Case toRun, KeyCache cache) throws IOException {
    KeySet set = toRun.keys();
    if (toRun.experiment().isBeyondMemory()) {
      return new KeyCache.Keys(set.title(), toRun.size(), null);
    }
    if (own != null && set == KeySet.URLS) {
      return cache.read("keys of " + own.getFileName(), own, toRun.size());
    }
    Path source = source(set);
    return source == null
        ? cache.generated(set, toRun.size())
        : cache.read(set.title(), source, toRun.size());
  }

  private @Nullable Path source(KeySet set) {
    return switch (set) {
      case URLS -> urls;
      case PATHS -> paths;
      case WORDS -> words == null && Files.exists(DEBIAN_WORDS) ? DEBIAN_WORDS : words;
      default -> null;
    };
  }
}
