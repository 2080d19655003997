package org.apache.kafka.streams.state.internals;

import io.masstree.kafka.MasstreeStores;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** Kafka's suite for key-value stores. Parts of it are package-private, hence this package. */
class MasstreeKeyValueSuiteTest extends AbstractKeyValueStoreTest {
  @Override
  @SuppressWarnings("unchecked") // The suite picks the types by the context's serdes.
  protected <K, V> KeyValueStore<K, V> createKeyValueStore(StateStoreContext context) {
    KeyValueStore<K, V> created =
        Stores.keyValueStoreBuilder(
                MasstreeStores.keyValueStore("my-store"),
                (Serde<K>) context.keySerde(),
                (Serde<V>) context.valueSerde())
            .build();
    created.init(context, created);
    return created;
  }
}
