package io.masstree.kafka.storage;

import io.masstree.persistence.Batch;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreMetrics;
import io.masstree.persistence.StoreMissingException;
import io.masstree.persistence.StoreOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The store on disk: one map of entries, and one that holds their {@link Progress}. */
final class StateFiles implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StateFiles.class);

  /** A commit survives a kill at once, and a power loss after this. Many stores share one disk. */
  private static final Duration SYNC_INTERVAL = Duration.ofSeconds(5);

  private static final String PROGRESS_MAP = "progress";
  private static final byte[] PROGRESS_KEY = {};

  private final Store store;
  private final StoreMap progressMap;
  private Progress progress;
  private StoreMap entries;

  private StateFiles(Store store, Layout layoutIfNew) throws IOException {
    this.store = store;
    progressMap = store.map(PROGRESS_MAP);
    byte[] saved = progressMap.get(PROGRESS_KEY);
    progress = saved == null ? Progress.none(layoutIfNew, 0) : Progress.decode(saved);
    entries = store.map(entriesName(progress.generation()));
    // A crash may have come before or after a switch of maps.
    store.drop(entriesName(progress.generation() - 1));
    store.drop(entriesName(progress.generation() + 1));
  }

  /**
   * Opens or creates the files.
   *
   * @param isRebuildable whether a changelog can replace them if they are damaged or half deleted
   */
  static StateFiles open(
      Path directory, StoreOptions.Builder builder, Layout layoutIfNew, boolean isRebuildable)
      throws IOException {
    StoreOptions options =
        builder
            .compression(Compression.NONE)
            .durability(Durability.FLUSHED)
            .syncInterval(SYNC_INTERVAL)
            .build();
    try {
      return open(directory, options, layoutIfNew);
    } catch (StoreDamagedException | StoreMissingException e) {
      if (!isRebuildable) {
        throw e;
      }
      LOG.warn("Deleting {}, to rebuild it from its changelog", directory, e);
      Utils.delete(directory.toFile());
      return open(directory, options, layoutIfNew);
    }
  }

  private static StateFiles open(Path directory, StoreOptions options, Layout layoutIfNew)
      throws IOException {
    Files.createDirectories(directory);
    Store store = Store.open(directory, options);
    try {
      return new StateFiles(store, layoutIfNew);
    } catch (IOException | RuntimeException e) {
      Utils.closeQuietly(store, directory.toString());
      throw e;
    }
  }

  private static String entriesName(int generation) {
    return "entries-" + generation;
  }

  StoreMetrics metrics() {
    return store.metrics();
  }

  StoreMap entries() {
    return entries;
  }

  Progress progress() {
    return progress;
  }

  /** Saves writes and what they amount to, together or not at all. */
  void save(WriteBuffer buffer, Progress reached) {
    if (buffer.isEmpty() && reached.equals(progress)) {
      return;
    }
    Batch batch = store.batch();
    buffer.addTo(batch, entries);
    batch.put(progressMap, PROGRESS_KEY, reached.encode()).commit();
    progress = reached;
  }

  /**
   * Directs reads and writes to an empty map, and returns the former one. That stays the one which
   * a restart finds, until {@link #finishGeneration}.
   */
  StoreMap startGeneration() {
    StoreMap former = entries;
    entries = store.map(entriesName(progress.generation() + 1));
    return former;
  }

  void finishGeneration(WriteBuffer buffer, Progress next) {
    save(buffer, next);
    store.drop(entriesName(next.generation() - 1));
  }

  /** Forgets every entry and offset. */
  void clear(Layout layout) {
    startGeneration();
    finishGeneration(new WriteBuffer(), Progress.none(layout, progress.generation() + 1));
  }

  @Override
  public void close() {
    store.close();
  }
}
