package io.masstree.kafka.state;

import io.masstree.kafka.storage.Layout;
import io.masstree.kafka.storage.Scan;
import io.masstree.kafka.storage.Selection;
import io.masstree.kafka.storage.Storage;
import java.time.Instant;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.DslStoreFormat;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;
import org.apache.kafka.streams.state.HeadersBytesStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlySessionStore;
import org.apache.kafka.streams.state.SessionBytesStoreSupplier;
import org.apache.kafka.streams.state.SessionStore;
import org.apache.kafka.streams.state.internals.WithRetentionPeriod;
import org.jspecify.annotations.Nullable;

/**
 * A session store. The time in a key is the session's end, and the tail is its start. A store that
 * serves final results also has an {@link EndIndex}, and expires as a {@link WindowBytes} then
 * does.
 */
class SessionBytes extends AbstractStore
    implements SessionStore<Bytes, byte[]>, WithRetentionPeriod {
  static final String KIND = "session";
  static final String METRICS_SCOPE = "masstree-session";

  private final Segments segments;
  private final boolean indexed;
  private final View latest = new View(IsolationLevel.READ_UNCOMMITTED);

  SessionBytes(SessionBytesStoreSupplier shape, DslStoreFormat format, boolean indexed) {
    super(
        shape.name(), METRICS_SCOPE, new Layout(KIND, format, shape.segmentIntervalMs(), indexed));
    segments = new Segments(shape.segmentIntervalMs(), shape.retentionPeriod(), Long.BYTES);
    this.indexed = indexed;
  }

  @Override
  public long retentionPeriod() {
    return segments.retention();
  }

  @Override
  void restore(Storage storage, ConsumerRecord<byte[], byte[]> record) {
    write(storage, segments.fromChangelog(record.key()), record.value(), true);
  }

  @Override
  void adopt(Storage storage, byte[] formerKey, byte[] value) {
    if (Segments.isSegmented(formerKey)) {
      store(storage, segments.relocate(formerKey), value);
    }
  }

  @Override
  public void put(Windowed<Bytes> session, byte @Nullable [] aggregate) {
    byte[] key = key(session.key(), session.window().start(), session.window().end());
    Storage storage = beginWrite();
    try {
      storage.check(key, aggregate);
      if (!write(storage, key, copy(aggregate), !indexed) && aggregate != null) {
        task().recordDropped();
      }
    } finally {
      endWrite(storage);
    }
  }

  @Override
  public void remove(Windowed<Bytes> session) {
    put(session, null);
  }

  /** Returns false if the session has expired. */
  private boolean write(Storage storage, byte[] key, byte @Nullable [] value, boolean expires) {
    long end = segments.timeOf(key);
    if (segments.observe(storage, end) && expires) {
      expire(storage, Long.MAX_VALUE);
    }
    boolean isLive = segments.isLive(end, storage.streamTime(IsolationLevel.READ_UNCOMMITTED));
    if (isLive) {
      store(storage, key, value);
    }
    return isLive;
  }

  private void store(Storage storage, byte[] key, byte @Nullable [] value) {
    storage.write(key, value);
    if (indexed) {
      storage.write(
          EndIndex.key(segments.userKeyOf(key), startOf(key), segments.timeOf(key)), value);
    }
  }

  private void expire(Storage storage, long needed) {
    long oldestKept = segments.expire(storage, needed);
    if (indexed) {
      EndIndex.expireBefore(storage, oldestKept);
    }
  }

  private byte[] key(Bytes userKey, long start, long end) {
    byte[] key = segments.key(bytesOf(userKey), end);
    Segments.writeLong(key, key.length - Long.BYTES, start);
    return key;
  }

  private static KeyValueIterator<Windowed<Bytes>, byte[]> started(Scan<Windowed<Bytes>> scan) {
    ScanIterator<Windowed<Bytes>> sessions = new ScanIterator<>(scan, true);
    boolean unused = sessions.hasNext(); // The instant is that of the call.
    return sessions;
  }

  private static long startOf(byte[] key) {
    return Segments.readLong(key, key.length - Long.BYTES);
  }

  private Windowed<Bytes> windowed(byte[] key) {
    return new Windowed<>(
        segments.userKeyOf(key), new SessionWindow(startOf(key), segments.timeOf(key)));
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(long earliestEnd, long latestEnd) {
    if (!indexed) {
      return latest.find(null, null, earliestEnd, latestEnd, Long.MAX_VALUE, true);
    }
    Storage storage = storage();
    storage.beginUpkeep();
    try {
      expire(storage, earliestEnd);
    } finally {
      storage.endWrite();
    }
    return started(EndIndex.scan(storage, earliestEnd, latestEnd));
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
      Bytes key, long earliestEnd, long latestStart) {
    return latest.findSessions(key, earliestEnd, latestStart);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
    return latest.findSessions(keyFrom, keyTo, earliestEnd, latestStart);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
      Bytes key, long earliestEnd, long latestStart) {
    return latest.backwardFindSessions(key, earliestEnd, latestStart);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
    return latest.backwardFindSessions(keyFrom, keyTo, earliestEnd, latestStart);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(Bytes key) {
    return latest.fetch(key);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
    return latest.fetch(keyFrom, keyTo);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(Bytes key) {
    return latest.backwardFetch(key);
  }

  @Override
  public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
      @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
    return latest.backwardFetch(keyFrom, keyTo);
  }

  @Override
  public byte @Nullable [] fetchSession(Bytes key, long start, long end) {
    return latest.fetchSession(key, start, end);
  }

  @Override
  public ReadOnlySessionStore<Bytes, byte[]> readOnly(IsolationLevel isolation) {
    return new View(Objects.requireNonNull(isolation, "isolationLevel cannot be null"));
  }

  private final class View implements ReadOnlySessionStore<Bytes, byte[]> {
    private final IsolationLevel isolation;

    View(IsolationLevel isolation) {
      this.isolation = isolation;
    }

    @Override
    public byte @Nullable [] fetchSession(Bytes key, long start, long end) {
      Storage storage = storage();
      return end < segments.earliestVisible(storage.streamTime(isolation))
          ? null
          : storage.get(key(key, start, end), isolation);
    }

    @Override
    public byte @Nullable [] fetchSession(Bytes key, Instant start, Instant end) {
      return fetchSession(key, millis(start), millis(end));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
        Bytes key, long earliestEnd, long latestStart) {
      return findSessions(
          Objects.requireNonNull(key, "key cannot be null"), key, earliestEnd, latestStart);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
      return find(keyFrom, keyTo, earliestEnd, Long.MAX_VALUE, latestStart, true);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
        Bytes key, Instant earliestEnd, Instant latestStart) {
      return findSessions(key, millis(earliestEnd), millis(latestStart));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> findSessions(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, Instant earliestEnd, Instant latestStart) {
      return findSessions(keyFrom, keyTo, millis(earliestEnd), millis(latestStart));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
        Bytes key, long earliestEnd, long latestStart) {
      return backwardFindSessions(
          Objects.requireNonNull(key, "key cannot be null"), key, earliestEnd, latestStart);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, long earliestEnd, long latestStart) {
      return find(keyFrom, keyTo, earliestEnd, Long.MAX_VALUE, latestStart, false);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
        Bytes key, Instant earliestEnd, Instant latestStart) {
      return backwardFindSessions(key, millis(earliestEnd), millis(latestStart));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFindSessions(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo, Instant earliestEnd, Instant latestStart) {
      return backwardFindSessions(keyFrom, keyTo, millis(earliestEnd), millis(latestStart));
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(Bytes key) {
      return findSessions(key, 0, Long.MAX_VALUE);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> fetch(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
      return findSessions(keyFrom, keyTo, 0, Long.MAX_VALUE);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(Bytes key) {
      return backwardFindSessions(key, 0, Long.MAX_VALUE);
    }

    @Override
    public KeyValueIterator<Windowed<Bytes>, byte[]> backwardFetch(
        @Nullable Bytes keyFrom, @Nullable Bytes keyTo) {
      return backwardFindSessions(keyFrom, keyTo, 0, Long.MAX_VALUE);
    }

    KeyValueIterator<Windowed<Bytes>, byte[]> find(
        @Nullable Bytes keyFrom,
        @Nullable Bytes keyTo,
        long earliestEnd,
        long latestEnd,
        long latestStart,
        boolean forward) {
      Storage storage = storage();
      long streamTime = storage.streamTime(isolation);
      Selection selection =
          SegmentSelection.of(
              segments,
              keyFrom,
              keyTo,
              Math.max(earliestEnd, segments.earliestVisible(streamTime)),
              Math.min(latestEnd, streamTime),
              forward,
              key -> startOf(key) <= latestStart);
      return started(storage.scan(selection, SessionBytes.this::windowed, isolation));
    }
  }

  static final class WithHeaders extends SessionBytes implements HeadersBytesStore {
    WithHeaders(SessionBytesStoreSupplier shape, boolean indexed) {
      super(shape, DslStoreFormat.HEADERS, indexed);
    }
  }
}
