package io.masstree.kafka;

import io.masstree.kafka.state.Suppliers;
import io.masstree.kafka.storage.Settings;
import java.time.Duration;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.VersionedBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Suppliers for the Processor API and for {@code Materialized.as}. Each stands in for the method of
 * {@link Stores} whose name has {@code persistent} in front, and takes the same arguments.
 *
 * <pre>{@code
 * Stores.keyValueStoreBuilder(MasstreeStores.keyValueStore("seen"), Serdes.String(), Serdes.Long())
 * }</pre>
 *
 * <p>A negative duration, or a window that is longer than its retention, is refused with {@link
 * IllegalArgumentException}.
 */
public final class MasstreeStores {
  /**
   * The setting for the heap, in bytes, that all of an application's stores in one JVM share. It is
   * at least 4 MiB, and a quarter of the heap by default.
   */
  public static final String MEMORY_BYTES_CONFIG = Settings.MEMORY_BYTES;

  private MasstreeStores() {}

  /** Returns a supplier for {@link Stores#keyValueStoreBuilder}. */
  public static KeyValueBytesStoreSupplier keyValueStore(String name) {
    return Suppliers.keyValue(name, DslStoreFormat.PLAIN);
  }

  /** Returns a supplier for {@link Stores#timestampedKeyValueStoreBuilder}. */
  public static KeyValueBytesStoreSupplier timestampedKeyValueStore(String name) {
    return Suppliers.keyValue(name, DslStoreFormat.TIMESTAMPED);
  }

  /** Returns a supplier for {@link Stores#timestampedKeyValueStoreWithHeadersBuilder}. */
  public static KeyValueBytesStoreSupplier timestampedKeyValueStoreWithHeaders(String name) {
    return Suppliers.keyValue(name, DslStoreFormat.HEADERS);
  }

  /** Returns a supplier for {@link Stores#versionedKeyValueStoreBuilder}. */
  public static VersionedBytesStoreSupplier versionedKeyValueStore(
      String name, Duration historyRetention) {
    return Suppliers.versioned(name, historyRetention);
  }

  /** Returns a supplier for {@link Stores#windowStoreBuilder}. */
  public static WindowBytesStoreSupplier windowStore(
      String name, Duration retentionPeriod, Duration windowSize, boolean retainDuplicates) {
    return window(name, retentionPeriod, windowSize, retainDuplicates, DslStoreFormat.PLAIN);
  }

  /** Returns a supplier for {@link Stores#timestampedWindowStoreBuilder}. */
  public static WindowBytesStoreSupplier timestampedWindowStore(
      String name, Duration retentionPeriod, Duration windowSize, boolean retainDuplicates) {
    return window(name, retentionPeriod, windowSize, retainDuplicates, DslStoreFormat.TIMESTAMPED);
  }

  /** Returns a supplier for {@link Stores#timestampedWindowStoreWithHeadersBuilder}. */
  public static WindowBytesStoreSupplier timestampedWindowStoreWithHeaders(
      String name, Duration retentionPeriod, Duration windowSize, boolean retainDuplicates) {
    return window(name, retentionPeriod, windowSize, retainDuplicates, DslStoreFormat.HEADERS);
  }

  /** Returns a supplier for {@link Stores#sessionStoreBuilder}. */
  public static SessionBytesStoreSupplier sessionStore(String name, Duration retentionPeriod) {
    return session(name, retentionPeriod, DslStoreFormat.PLAIN);
  }

  /** Returns a supplier for {@link Stores#sessionStoreWithHeadersBuilder}. */
  public static SessionBytesStoreSupplier sessionStoreWithHeaders(
      String name, Duration retentionPeriod) {
    return session(name, retentionPeriod, DslStoreFormat.HEADERS);
  }

  private static WindowBytesStoreSupplier window(
      String name, Duration retention, Duration size, boolean duplicates, DslStoreFormat format) {
    return Suppliers.window(
        new DslWindowParams(
            name, retention, size, duplicates, EmitStrategy.onWindowUpdate(), false, format));
  }

  private static SessionBytesStoreSupplier session(
      String name, Duration retention, DslStoreFormat format) {
    return Suppliers.session(
        new DslSessionParams(name, retention, EmitStrategy.onWindowUpdate(), format));
  }
}
