package io.masstree.kafka.state;

import java.util.List;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.jspecify.annotations.Nullable;

/** Refuses the methods that a versioned store inherits from a key-value store, and never gets. */
interface VersionedOperations extends VersionedBytesStore {
  @Override
  default byte @Nullable [] get(Bytes key) {
    return get(key, Long.MAX_VALUE);
  }

  @Override
  default void put(Bytes key, byte[] value) {
    throw unsupported("put without a timestamp");
  }

  @Override
  default byte[] putIfAbsent(Bytes key, byte[] value) {
    throw unsupported("putIfAbsent");
  }

  @Override
  default void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    throw unsupported("putAll");
  }

  @Override
  default byte[] delete(Bytes key) {
    throw unsupported("delete without a timestamp");
  }

  @Override
  default KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
    throw unsupported("range");
  }

  @Override
  default KeyValueIterator<Bytes, byte[]> all() {
    throw unsupported("all");
  }

  @Override
  default long approximateNumEntries() {
    throw unsupported("approximateNumEntries");
  }

  private static UnsupportedOperationException unsupported(String operation) {
    return new UnsupportedOperationException("A versioned store has no " + operation);
  }
}
