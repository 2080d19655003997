package io.masstree.kafka.state;

import io.masstree.kafka.storage.Layout;
import io.masstree.kafka.storage.Storage;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.internals.ApiUtils;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.FailureReason;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.query.PositionBound;
import org.apache.kafka.streams.query.Query;
import org.apache.kafka.streams.query.QueryConfig;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.state.internals.StoreQueryUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all kinds of store share: opening, restoring, commits, positions and closing. */
abstract class AbstractStore implements StateStore {
  private static final Logger LOG = LoggerFactory.getLogger(AbstractStore.class);

  private final String name;
  private final String metricsScope;
  private final Layout layout;

  // Kafka closes a store and initialises it again when it revives a task.
  private volatile @Nullable TaskContext task;
  private volatile @Nullable Storage storage;

  AbstractStore(String name, String metricsScope, Layout layout) {
    this.name = name;
    this.metricsScope = metricsScope;
    this.layout = layout;
  }

  /** Applies a record of the changelog. */
  abstract void restore(Storage storage, ConsumerRecord<byte[], byte[]> record);

  /** Writes an entry that another layout stored. Its value has this layout's format already. */
  abstract void adopt(Storage storage, byte[] formerKey, byte[] value);

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final void init(StateStoreContext context, StateStore root) {
    TaskContext starting = new TaskContext(context, name);
    task = starting;
    close();
    open(starting);
    try {
      starting.register(root, this::restoreAll);
      StoreGauges.register(starting, metricsScope, () -> storage);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void open(TaskContext task) {
    Storage opened = Storage.open(task.directory(), task.settings(), layout, task.hasChangelog());
    try {
      Layout former = opened.layout();
      if (!former.equals(layout)) {
        UnaryOperator<byte[]> upgrade = Upgrades.ofValues(former, layout, task.directory());
        LOG.info("Converting {} from {} to {}", task.directory(), former, layout);
        opened.convert(layout, (key, value) -> adopt(opened, key, upgrade.apply(value)));
      }
    } catch (RuntimeException e) {
      Utils.closeQuietly(opened, name);
      throw e;
    }
    storage = opened;
  }

  private void restoreAll(Collection<ConsumerRecord<byte[], byte[]>> records) {
    TaskContext current = task();
    if (!isOpen()) {
      open(current); // Kafka's segmented stores do so, and its tests of all stores rely on it.
    }
    Storage restoring = storage();
    restoring.beginUpkeep();
    try {
      for (ConsumerRecord<byte[], byte[]> record : records) {
        restore(restoring, record);
        current.advance(restoring.position(), record);
      }
    } finally {
      restoring.endWrite();
    }
  }

  final TaskContext task() {
    return initialised(task);
  }

  /** Returns the latest opening, which may be closed by now. */
  final Storage storage() {
    return initialised(storage);
  }

  private <T> T initialised(@Nullable T part) {
    if (part == null) {
      throw new InvalidStateStoreException("The store " + name + " is not initialised");
    }
    return part;
  }

  /** Starts an operation of a processor, which {@link #endWrite} must end. */
  final Storage beginWrite() {
    Storage writing = storage();
    writing.beginWrite();
    return writing;
  }

  final void endWrite(Storage writing) {
    TaskContext current = task();
    boolean needsCommit;
    try {
      current.advance(writing.position());
    } finally {
      needsCommit = writing.endWrite();
    }
    if (needsCommit) {
      current.requestCommit();
    }
  }

  /**
   * Returns whether a range of keys is reversed, and if so logs the words that Kafka's stores do.
   */
  static boolean isReversed(@Nullable Bytes from, @Nullable Bytes to) {
    if (from == null || to == null || from.compareTo(to) <= 0) {
      return false;
    }
    LOG.warn(
        "Returning empty iterator for fetch with invalid key range: from > to. This may be due to"
            + " range arguments set in the wrong order, or serdes that don't preserve ordering"
            + " when lexicographically comparing the serialized bytes. Note that the built-in"
            + " numerical serdes do not follow this for negative numbers");
    return true;
  }

  static byte[] bytesOf(Bytes key) {
    return Objects.requireNonNull(key, "key cannot be null").get();
  }

  static long millis(Instant time) {
    return ApiUtils.validateMillisecondInstant(time, "A time bound is invalid. ");
  }

  /** Copies an array whose owner may change it later. */
  static byte @Nullable [] copy(byte @Nullable [] bytes) {
    return bytes == null ? null : bytes.clone();
  }

  static byte @Nullable [] copy(@Nullable Bytes bound) {
    return bound == null ? null : bound.get().clone();
  }

  @Override
  public final void commit(Map<TopicPartition, Long> changelogOffsets) {
    if (isOpen() && !task().isHandingOverLegacyOffsets()) {
      // Kafka withholds the offsets of a store with a changelog only if it is corrupt.
      storage().commit(changelogOffsets, changelogOffsets.isEmpty() && task().hasChangelog());
    }
  }

  @Override
  public final @Nullable Long committedOffset(TopicPartition partition) {
    return storage().committedOffset(partition);
  }

  @Override
  @SuppressWarnings("deprecation") // Kafka 4 still asks.
  public final boolean managesOffsets() {
    return true;
  }

  @Override
  public final long approximateNumUncommittedBytes() {
    return isOpen() ? storage().uncommittedBytes() : 0;
  }

  @Override
  public final Position getPosition() {
    Storage current = storage;
    return current == null ? Position.emptyPosition() : current.position();
  }

  @Override
  public final <R> QueryResult<R> query(Query<R> query, PositionBound bound, QueryConfig config) {
    Storage queried = storage();
    try {
      queried.lock();
    } catch (InvalidStateStoreException e) {
      QueryResult<R> failure = QueryResult.forFailure(FailureReason.STORE_EXCEPTION, e.toString());
      failure.setPosition(Position.emptyPosition());
      return failure;
    }
    try {
      QueryResult<R> result =
          answer(query, bound, config, queried.position(config.getIsolationLevel()));
      if (result.isSuccess() && result.getResult() instanceof Iterator<?> entries) {
        boolean unused = entries.hasNext(); // This fixes its instant, to be that of the position.
      }
      return result;
    } finally {
      queried.unlock();
    }
  }

  /** Answers a query, while nothing changes. */
  <R> QueryResult<R> answer(
      Query<R> query, PositionBound bound, QueryConfig config, Position position) {
    return StoreQueryUtils.handleBasicQueries(
        query, bound, config, this, position, task().context());
  }

  @Override
  public final boolean persistent() {
    return true;
  }

  @Override
  public final boolean isOpen() {
    Storage current = storage;
    return current != null && current.isOpen();
  }

  @Override
  public final void close() {
    Storage current = storage;
    if (current != null) {
      current.close();
    }
  }
}
