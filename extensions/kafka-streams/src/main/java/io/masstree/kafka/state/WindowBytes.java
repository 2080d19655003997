package io.masstree.kafka.state;

import io.masstree.kafka.storage.Layout;
import io.masstree.kafka.storage.Scan;
import io.masstree.kafka.storage.Selection;
import io.masstree.kafka.storage.Storage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.TimeWindow;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyWindowStore;
import org.apache.kafka.streams.state.TimestampedBytesStore;
import org.apache.kafka.streams.state.WindowBytesStoreSupplier;
import org.apache.kafka.streams.state.WindowStore;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;
import org.jspecify.annotations.Nullable;

/**
 * A window store. The time in a key is the window's start, and the tail numbers duplicates.
 *
 * <p>Kafka reads final results only after their retention has ended, and time may jump far ahead of
 * that. So where a processor emits them, windows expire as it reads on, and not as it writes.
 */
class WindowBytes extends AbstractStore implements WindowStore<Bytes, byte[]>, WithRetentionPeriod {
  static final String METRICS_SCOPE = "masstree-window";

  private final Segments segments;
  private final long windowSize;
  private final boolean retainsDuplicates;
  private final boolean emitsOnClose;
  private final View latest = new View(IsolationLevel.READ_UNCOMMITTED);

  /** Counts in step with Kafka's changelog, so that restoring a stored entry does not double it. */
  private int sequence;

  WindowBytes(WindowBytesStoreSupplier shape, DslStoreFormat format, boolean emitsOnClose) {
    super(
        shape.name(),
        METRICS_SCOPE,
        new Layout("window", format, shape.segmentIntervalMs(), false));
    segments = new Segments(shape.segmentIntervalMs(), shape.retentionPeriod(), Integer.BYTES);
    windowSize = shape.windowSize();
    retainsDuplicates = shape.retainDuplicates();
    this.emitsOnClose = emitsOnClose;
  }

  @Override
  public long retentionPeriod() {
    return segments.retention();
  }

  @Override
  void restore(Storage storage, ConsumerRecord<byte[], byte[]> record) {
    write(storage, segments.fromChangelog(record.key()), record.value());
  }

  @Override
  void adopt(Storage storage, byte[] formerKey, byte[] value) {
    storage.write(segments.relocate(formerKey), value);
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value, long windowStart) {
    byte[] stored = segments.key(bytesOf(key), windowStart);
    Storage storage = beginWrite();
    try {
      storage.check(stored, value);
      if (retainsDuplicates) {
        sequence = (sequence + 1) & Integer.MAX_VALUE;
        ByteBuffer.wrap(stored).putInt(stored.length - Integer.BYTES, sequence);
      }
      if (retainsDuplicates && value == null) {
        return;
      }
      if (emitsOnClose) {
        segments.observe(storage, windowStart);
        storage.write(stored, copy(value));
      } else if (!write(storage, stored, copy(value))) {
        task().recordDropped();
      }
    } finally {
      endWrite(storage);
    }
  }

  /** Returns false if the window has expired. */
  private boolean write(Storage storage, byte[] key, byte @Nullable [] value) {
    long start = segments.timeOf(key);
    if (segments.observe(storage, start)) {
      segments.expire(storage);
    }
    boolean isLive = segments.isLive(start, storage.streamTime(IsolationLevel.READ_UNCOMMITTED));
    if (isLive) {
      storage.write(key, value);
    }
    return isLive;
  }

  private Windowed<Bytes> windowed(byte[] key) {
    long start = segments.timeOf(key);
    long end = start + windowSize;
    return new Windowed<>(
        segments.userKeyOf(key), new TimeWindow(start, end < 0 ? Long.MAX_VALUE : end));
  }

  @Override
  public byte @Nullable [] fetch(Bytes key, long windowStart) {
    return latest.fetch(key, windowStart);
  }

  @Override
  public WindowStoreIterator<byte[]> fetch(Bytes key, long from, long to) {
    return latest.ofKey(key, from, to, true);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long from, long to) {
    return latest.ofKeys(keyFrom, keyTo, from, to, true);
  }

  @Override
  public WindowStoreIterator<byte[]> backwardFetch(Bytes key, long from, long to) {
    return latest.ofKey(key, from, to, false);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long from, long to) {
    return latest.ofKeys(keyFrom, keyTo, from, to, false);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetchAll(long from, long to) {
    if (!emitsOnClose) {
      return latest.ofKeys(null, null, from, to, true);
    }
    Storage storage = storage();
    storage.beginUpkeep();
    try {
      segments.expire(storage, from);
    } finally {
      storage.endWrite();
    }
    Selection closed = SegmentSelection.of(segments, null, null, from, to, true, key -> true);
    return new ScanIterator<>(
        storage.scan(closed, this::windowed, IsolationLevel.READ_UNCOMMITTED), true);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetchAll(long from, long to) {
    return latest.ofKeys(null, null, from, to, false);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> all() {
    return latest.all();
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardAll() {
    return latest.backwardAll();
  }

  @Override
  public ReadOnlyWindowStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    return new View(Objects.requireNonNull(isolation, "isolationLevel cannot be null"));
  }

  private final class View implements ReadOnlyWindowStore<Bytes, byte[]> {
    private final IsolationLevel isolation;

    View(IsolationLevel isolation) {
      this.isolation = isolation;
    }

    @Override
    public byte @Nullable [] fetch(Bytes key, long windowStart) {
      if (retainsDuplicates) {
        try (WindowStoreIterator<byte[]> newestFirst =
            ofKey(key, windowStart, windowStart, false)) {
          return newestFirst.hasNext() ? newestFirst.next().value : null;
        }
      }
      Storage storage = storage();
      return windowStart < segments.earliestVisible(storage.streamTime(isolation))
          ? null
          : storage.get(segments.key(bytesOf(key), windowStart), isolation);
    }

    @Override
    public WindowStoreIterator<byte[]> fetch(Bytes key, Instant from, Instant to) {
      return ofKey(key, millis(from), millis(to), true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, Instant from, Instant to) {
      return ofKeys(keyFrom, keyTo, millis(from), millis(to), true);
    }

    @Override
    public WindowStoreIterator<byte[]> backwardFetch(Bytes key, Instant from, Instant to) {
      return ofKey(key, millis(from), millis(to), false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, Instant from, Instant to) {
      return ofKeys(keyFrom, keyTo, millis(from), millis(to), false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetchAll(Instant from, Instant to) {
      return ofKeys(null, null, millis(from), millis(to), true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetchAll(Instant from, Instant to) {
      return ofKeys(null, null, millis(from), millis(to), false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> all() {
      return ofKeys(null, null, 0, Long.MAX_VALUE, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardAll() {
      return ofKeys(null, null, 0, Long.MAX_VALUE, false);
    }

    WindowStoreIterator<byte[]> ofKey(Bytes key, long from, long to, boolean forward) {
      Objects.requireNonNull(key, "key cannot be null");
      return new ScanIterator.OfWindows(scan(key, key, from, to, forward, segments::timeOf));
    }

    KeyValueIterator<Windowed<Bytes>, byte[]> ofKeys(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long from, long to, boolean forward) {
      return new ScanIterator<>(
          scan(keyFrom, keyTo, from, to, forward, WindowBytes.this::windowed), true);
    }

    private <K> Scan<K> scan(
        @Nullable Bytes keyFrom,
        @Nullable Bytes keyTo,
        long from,
        long to,
        boolean forward,
        Function<byte[], K> decoder) {
      Storage storage = storage();
      long streamTime = storage.streamTime(isolation);
      long earliest = Math.max(from, segments.earliestVisible(streamTime));
      long last = Math.min(to, segments.lastTimeIn(segments.prefixOf(streamTime)));
      Scan<K> scan =
          storage.scan(
              SegmentSelection.of(segments, keyFrom, keyTo, earliest, last, forward, key -> true),
              decoder,
              isolation);
      scan.requireOpen();
      return scan;
    }
  }

  static final class Timestamped extends WindowBytes implements TimestampedBytesStore {
    Timestamped(WindowBytesStoreSupplier shape, boolean emitsOnClose) {
      super(shape, DslStoreFormat.TIMESTAMPED, emitsOnClose);
    }
  }

  static final class WithHeaders extends WindowBytes
      implements TimestampedBytesStore, HeadersBytesStore {
    WithHeaders(WindowBytesStoreSupplier shape, boolean emitsOnClose) {
      super(shape, DslStoreFormat.HEADERS, emitsOnClose);
    }
  }
}
