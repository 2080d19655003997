package io.masstree.kafka;

import io.masstree.kafka.state.Suppliers;
import io.masstree.kafka.storage.Settings;
import java.util.Map;
import org.apache.kafka.streams.state.DslKeyValueParams;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.DslStoreSuppliers;
import org.apache.kafka.streams.state.DslWindowParams;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;

/**
 * Puts the stores of the Kafka Streams DSL on Masstree, in place of RocksDB.
 *
 * <pre>{@code
 * dsl.store.suppliers.class=io.masstree.kafka.MasstreeStoreSuppliers
 * }</pre>
 *
 * <p>An instance also serves {@code Materialized.as} and {@code StreamJoined.with}, for one store.
 */
public final class MasstreeStoreSuppliers implements DslStoreSuppliers {
  /** Makes the suppliers, as Kafka does for the setting. */
  public MasstreeStoreSuppliers() {}

  /** Refuses a bad {@link MasstreeStores#MEMORY_BYTES_CONFIG} before any task starts. */
  @Override
  public void configure(Map<String, ?> configs) {
    Settings.of(configs);
  }

  @Override
  public KeyValueBytesStoreSupplier keyValueStore(DslKeyValueParams params) {
    return Suppliers.keyValue(params.name(), params.dslStoreFormat());
  }

  @Override
  public WindowBytesStoreSupplier windowStore(DslWindowParams params) {
    return Suppliers.window(params);
  }

  @Override
  public SessionBytesStoreSupplier sessionStore(DslSessionParams params) {
    return Suppliers.session(params);
  }
}
