package io.masstree.kafka.state;

import io.masstree.kafka.storage.KeyRange;
import io.masstree.kafka.storage.Layout;
import io.masstree.kafka.storage.Scan;
import io.masstree.kafka.storage.Selection;
import io.masstree.kafka.storage.Storage;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.jspecify.annotations.Nullable;

/** A key-value store. Its keys and values are stored as they are. */
class KeyValueBytes extends AbstractStore implements KeyValueStore<Bytes, byte[]> {
  static final String METRICS_SCOPE = "masstree";

  private final View latest = new View(IsolationLevel.READ_UNCOMMITTED);

  KeyValueBytes(String name, DslStoreFormat format) {
    super(name, METRICS_SCOPE, new Layout("key-value", format, 0, false));
  }

  @Override
  void restore(Storage storage, ConsumerRecord<byte[], byte[]> record) {
    storage.write(record.key(), record.value());
  }

  @Override
  void adopt(Storage storage, byte[] formerKey, byte[] value) {
    storage.write(formerKey, value);
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value) {
    Storage storage = beginWrite();
    try {
      storage.write(bytesOf(key), copy(value));
    } finally {
      endWrite(storage);
    }
  }

  @Override
  public byte @Nullable [] putIfAbsent(Bytes key, byte @Nullable [] value) {
    byte[] present = get(key);
    if (present == null && value != null) {
      put(key, value);
    }
    return present;
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    Storage storage = beginWrite();
    try {
      entries.forEach(entry -> storage.check(bytesOf(entry.key), entry.value));
      entries.forEach(entry -> storage.write(bytesOf(entry.key), copy(entry.value)));
    } finally {
      endWrite(storage);
    }
  }

  @Override
  public byte @Nullable [] delete(Bytes key) {
    byte[] previous = get(key);
    put(key, null);
    return previous;
  }

  @Override
  public byte @Nullable [] get(Bytes key) {
    return latest.get(key);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
    return latest.range(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> reverseRange(@Nullable Bytes from, @Nullable Bytes to) {
    return latest.reverseRange(from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return latest.all();
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> reverseAll() {
    return latest.reverseAll();
  }

  @Override
  public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
      P prefix, S serializer) {
    return latest.prefixScan(prefix, serializer);
  }

  @Override
  public long approximateNumEntries() {
    return latest.approximateNumEntries();
  }

  @Override
  public ReadOnlyKeyValueStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    return new View(Objects.requireNonNull(isolation, "isolationLevel cannot be null"));
  }

  private final class View implements ReadOnlyKeyValueStore<Bytes, byte[]> {
    private final IsolationLevel isolation;

    View(IsolationLevel isolation) {
      this.isolation = isolation;
    }

    @Override
    public byte @Nullable [] get(Bytes key) {
      return storage().get(bytesOf(key), isolation);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
      return between(from, to, true);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> reverseRange(@Nullable Bytes from, @Nullable Bytes to) {
      return between(from, to, false);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
      return between(null, null, true);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> reverseAll() {
      return between(null, null, false);
    }

    @Override
    public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(
        P prefix, S serializer) {
      Objects.requireNonNull(prefix, "prefix cannot be null");
      Objects.requireNonNull(serializer, "prefixKeySerializer cannot be null");
      return iterate(KeyRange.withPrefix(serializer.serialize(null, prefix).clone()));
    }

    @Override
    public long approximateNumEntries() {
      return storage().count();
    }

    private KeyValueIterator<Bytes, byte[]> between(
        @Nullable Bytes from, @Nullable Bytes to, boolean forward) {
      return iterate(
          isReversed(from, to) ? KeyRange.none() : KeyRange.between(copy(from), copy(to), forward));
    }

    private KeyValueIterator<Bytes, byte[]> iterate(Selection selection) {
      Scan<Bytes> scan = storage().scan(selection, Bytes::wrap, isolation);
      scan.peek(); // The instant is that of the call, as with RocksDB.
      return new ScanIterator<>(scan, false);
    }
  }

  static final class Timestamped extends KeyValueBytes implements TimestampedBytesStore {
    Timestamped(String name) {
      super(name, DslStoreFormat.TIMESTAMPED);
    }
  }

  static final class WithHeaders extends KeyValueBytes implements HeadersBytesStore {
    WithHeaders(String name) {
      super(name, DslStoreFormat.HEADERS);
    }
  }
}
