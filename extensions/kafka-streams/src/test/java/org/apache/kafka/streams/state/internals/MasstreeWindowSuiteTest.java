package org.apache.kafka.streams.state.internals;

import io.masstree.kafka.MasstreeStores;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;

/** Kafka's suite for window stores. */
class MasstreeWindowSuiteTest extends AbstractWindowBytesStoreTest {
  /** Some cases open a second store in the directory of the first, which is still open. */
  private int built;

  @Override
  <K, V> WindowStore<K, V> buildWindowStore(
      long retention, long size, boolean retainDuplicates, Serde<K> keys, Serde<V> values) {
    WindowBytesStoreSupplier supplier =
        MasstreeStores.windowStore(
            "windows-" + built++,
            Duration.ofMillis(retention),
            Duration.ofMillis(size),
            retainDuplicates);
    return Stores.windowStoreBuilder(supplier, keys, values).build();
  }
}
