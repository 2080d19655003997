package io.masstree.kafka.state;

import io.masstree.kafka.storage.Layout;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.TimestampedBytesStore;

/** The changes of layout that keep a store's files: those that lose nothing. */
final class Upgrades {
  private Upgrades() {}

  /**
   * Returns what turns the values of one layout into those of another.
   *
   * @throws ProcessorStateException for another kind of store, or a format that holds less
   */
  static UnaryOperator<byte[]> ofValues(Layout from, Layout to, Path directory) {
    if (from.kind().equals(to.kind())) {
      if (from.format() == to.format()) {
        return UnaryOperator.identity();
      }
      if (from.format() == DslStoreFormat.PLAIN && to.format() == DslStoreFormat.TIMESTAMPED) {
        return TimestampedBytesStore::convertToTimestampedFormat;
      }
      if (to.format() == DslStoreFormat.HEADERS) {
        // A session's value never has a timestamp.
        return from.format() == DslStoreFormat.TIMESTAMPED || to.kind().equals(SessionBytes.KIND)
            ? HeadersBytesStore::convertToHeaderFormat
            : HeadersBytesStore::convertFromPlainToHeaderFormat;
      }
    }
    throw new ProcessorStateException(
        ("%s holds a %s store in the format %s, which cannot become a %s store in the format %s."
                + " Delete it, or call cleanUp(), to rebuild the store from its changelog")
            .formatted(directory, from.kind(), from.format(), to.kind(), to.format()));
  }
}
