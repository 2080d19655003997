package org.apache.kafka.streams.state.internals;

import io.masstree.kafka.MasstreeStoreSuppliers;
import java.time.Duration;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.state.DslSessionParams;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.AbstractSessionBytesStoreTest.StoreType;

/** Kafka's suite for session stores. */
class MasstreeSessionSuiteTest extends AbstractSessionBytesStoreTest {
  /** One case opens a second store while the first is still open. */
  private int built;

  /** Has the suite expect a persistent store that can also find sessions by their end. */
  @Override
  StoreType storeType() {
    return StoreType.RocksDBTimeOrderedSessionStoreWithIndex;
  }

  EmitStrategy emitStrategy() {
    return EmitStrategy.onWindowUpdate();
  }

  @Override
  <K, V> SessionStore<K, V> buildSessionStore(long retention, Serde<K> keys, Serde<V> values) {
    DslSessionParams params =
        new DslSessionParams(
            "sessions-" + built++,
            Duration.ofMillis(retention),
            emitStrategy(),
            DslStoreFormat.PLAIN);
    return Stores.sessionStoreBuilder(
            new MasstreeStoreSuppliers().sessionStore(params), keys, values)
        .build();
  }
}
