package io.masstree.kafka.state;

import io.masstree.kafka.storage.Layout;
import io.masstree.kafka.storage.Storage;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.MultiVersionedKeyQuery;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.ResultOrder;
import org.apache.kafka.streams.query.VersionedKeyQuery;
import org.apache.kafka.streams.state.VersionedBytesStore;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.apache.kafka.streams.state.VersionedRecordIterator;
import org.apache.kafka.streams.state.internals.StoreQueryUtils;
import org.jspecify.annotations.Nullable;

/** A versioned key-value store, which keeps a {@link History}. */
final class VersionedBytes extends AbstractStore implements VersionedOperations {
  private final History history;

  VersionedBytes(String name, long retention) {
    super(
        name,
        KeyValueBytes.METRICS_SCOPE,
        new Layout("versioned", DslStoreFormat.TIMESTAMPED, Segments.usualSpan(retention), false));
    history = new History(retention);
  }

  @Override
  void restore(Storage storage, ConsumerRecord<byte[], byte[]> record) {
    history.put(storage, Bytes.wrap(record.key()), record.value(), record.timestamp());
  }

  @Override
  void adopt(Storage storage, byte[] formerKey, byte[] value) {
    history.adopt(storage, formerKey, value);
  }

  @Override
  public long put(Bytes key, byte @Nullable [] value, long timestamp) {
    Objects.requireNonNull(key, "key cannot be null");
    Storage storage = beginWrite();
    try {
      long validTo = history.put(storage, key, value, timestamp);
      if (validTo == VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT) {
        task().recordDropped();
      }
      return validTo;
    } finally {
      endWrite(storage);
    }
  }

  @Override
  public byte @Nullable [] delete(Bytes key, long timestamp) {
    byte[] previous = get(key, timestamp);
    long validTo = put(key, null, timestamp);
    return validTo == VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT ? null : previous;
  }

  @Override
  public byte @Nullable [] get(Bytes key, long asOf) {
    return get(key, asOf, IsolationLevel.READ_UNCOMMITTED);
  }

  private byte @Nullable [] get(Bytes key, long asOf, IsolationLevel isolation) {
    Objects.requireNonNull(key, "key cannot be null");
    Storage storage = storage();
    storage.lock();
    try {
      VersionedRecord<byte[]> version = history.asOf(storage, key, asOf, isolation);
      return version == null ? null : History.encode(version.timestamp(), version.value());
    } finally {
      storage.unlock();
    }
  }

  @Override
  public VersionedBytesStore readOnly(IsolationLevel isolation) {
    Objects.requireNonNull(isolation, "isolationLevel cannot be null");
    return isolation == IsolationLevel.READ_UNCOMMITTED ? this : new Committed();
  }

  @Override
  <R> QueryResult<R> answer(
      Query<R> query, PositionBound bound, QueryConfig config, Position position) {
    long start = System.nanoTime();
    int partition = task().context().taskId().partition();
    QueryResult<R> result =
        StoreQueryUtils.isPermitted(position, bound, partition)
            ? answer(query, config.getIsolationLevel())
            : QueryResult.notUpToBound(position, bound, partition);
    if (config.isCollectExecutionInfo()) {
      result.addExecutionInfo(
          "Handled in " + getClass() + " in " + (System.nanoTime() - start) + "ns");
    }
    result.setPosition(position);
    return result;
  }

  @SuppressWarnings("unchecked") // The class of a query fixes the type of its result.
  private <R> QueryResult<R> answer(Query<R> query, IsolationLevel isolation) {
    if (query instanceof VersionedKeyQuery<?, ?> one) {
      long asOf = one.asOfTimestamp().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
      return QueryResult.forResult((R) history.asOf(storage(), (Bytes) one.key(), asOf, isolation));
    }
    if (query instanceof MultiVersionedKeyQuery<?, ?> many) {
      long from = many.fromTime().map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
      long to = many.toTime().map(Instant::toEpochMilli).orElse(Long.MAX_VALUE);
      List<VersionedRecord<byte[]>> versions =
          history.between(storage(), (Bytes) many.key(), from, to, isolation);
      if (many.resultOrder() != ResultOrder.ASCENDING) {
        Collections.reverse(versions);
      }
      return QueryResult.forResult((R) new Versions(versions.iterator()));
    }
    return QueryResult.forUnknownQueryType(query, this);
  }

  private record Versions(Iterator<VersionedRecord<byte[]>> rest)
      implements VersionedRecordIterator<byte[]> {
    @Override
    public boolean hasNext() {
      return rest.hasNext();
    }

    @Override
    public VersionedRecord<byte[]> next() {
      return rest.next();
    }

    @Override
    public void close() {}
  }

  /** The committed versions. Kafka gives this view the type of a whole store. */
  private final class Committed implements VersionedOperations {
    @Override
    public byte @Nullable [] get(Bytes key, long asOf) {
      return VersionedBytes.this.get(key, asOf, IsolationLevel.READ_COMMITTED);
    }

    @Override
    public String name() {
      return VersionedBytes.this.name();
    }

    @Override
    public boolean persistent() {
      return true;
    }

    @Override
    public boolean isOpen() {
      return VersionedBytes.this.isOpen();
    }

    @Override
    public long put(Bytes key, byte[] value, long timestamp) {
      throw refusal();
    }

    @Override
    public byte[] delete(Bytes key, long timestamp) {
      throw refusal();
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
      throw refusal();
    }

    @Override
    public void close() {
      throw refusal();
    }

    private UnsupportedOperationException refusal() {
      return new UnsupportedOperationException("This view of " + name() + " is read-only");
    }
  }
}
