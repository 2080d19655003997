package io.masstree.kafka.state;

import static org.apache.kafka.common.IsolationLevel.READ_UNCOMMITTED;

import io.masstree.kafka.storage.Scan;
import io.masstree.kafka.storage.Selection;
import io.masstree.kafka.storage.Storage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.VersionedKeyValueStore;
import org.apache.kafka.streams.state.VersionedRecord;
import org.jspecify.annotations.Nullable;

/**
 * The versions of keys. A version is stored as its timestamp and its value.
 *
 * <p>A key's current version is under the byte 0 and the key, and never expires. Every put or
 * delete also leaves a <i>boundary</i> at its timestamp, in that time's segment. It holds the
 * version that ended there, or nothing. So an old version expires by the time at which it ended.
 *
 * <p>The caller holds the storage's lock.
 */
final class History {
  private static final byte[] NOTHING = {};

  private final Segments segments;

  History(long retention) {
    segments = new Segments(Segments.usualSpan(retention), retention, 0);
  }

  /** Returns whether a time is too old for a put, and for reading any but the current version. */
  boolean isExpired(Storage storage, long time, IsolationLevel isolation) {
    return time < storage.streamTime(isolation) - segments.retention();
  }

  /** Adds a version, or a deletion, and returns what {@link VersionedKeyValueStore#put} does. */
  long put(Storage storage, Bytes key, byte @Nullable [] value, long time) {
    if (isExpired(storage, time, READ_UNCOMMITTED)) {
      return VersionedKeyValueStore.PUT_RETURN_CODE_NOT_PUT;
    }
    if (time < 0) {
      throw new IllegalArgumentException("A version's timestamp cannot be negative: " + time);
    }
    byte[] boundary = segments.key(key.get(), time);
    byte[] version = value == null ? null : encode(time, value);
    storage.check(boundary, version);
    if (segments.observe(storage, time)) {
      segments.expire(storage);
    }

    byte[] currentKey = currentKey(key);
    byte[] current = storage.get(currentKey, READ_UNCOMMITTED);
    if (current != null && startOf(current) <= time) {
      if (startOf(current) < time) {
        storage.write(boundary, current);
      }
      storage.write(currentKey, version);
      return VersionedKeyValueStore.PUT_RETURN_CODE_VALID_TO_UNDEFINED;
    }
    KeyValue<Long, byte[]> next = boundaryAfter(storage, key, time, READ_UNCOMMITTED);
    if (storage.get(boundary, READ_UNCOMMITTED) == null) {
      storage.write(boundary, next == null ? NOTHING : next.value);
    }
    if (next != null) {
      storage.write(segments.key(key.get(), next.key), version == null ? NOTHING : version);
      return next.key;
    }
    if (version != null) {
      storage.write(currentKey, version);
    }
    return VersionedKeyValueStore.PUT_RETURN_CODE_VALID_TO_UNDEFINED;
  }

  /** Returns the version that was valid at a time, or null. */
  @Nullable VersionedRecord<byte[]> asOf(
      Storage storage, Bytes key, long time, IsolationLevel isolation) {
    byte[] current = storage.get(currentKey(key), isolation);
    if (current != null && startOf(current) <= time) {
      return new VersionedRecord<>(valueOf(current), startOf(current));
    }
    return isExpired(storage, time, isolation)
        ? null
        : endedAt(boundaryAfter(storage, key, time, isolation), time);
  }

  /** Returns the versions that were valid at some time within inclusive bounds, oldest first. */
  List<VersionedRecord<byte[]>> between(
      Storage storage, Bytes key, long from, long to, IsolationLevel isolation) {
    List<VersionedRecord<byte[]>> versions = new ArrayList<>();
    long earliest = Math.max(from, storage.streamTime(isolation) - segments.retention());
    if (earliest <= to) {
      try (Scan<Long> boundaries = boundariesAfter(storage, key, earliest, isolation)) {
        KeyValue<Long, byte[]> boundary;
        do {
          boundary = boundaries.poll();
          VersionedRecord<byte[]> version = endedAt(boundary, to);
          if (version != null) {
            versions.add(version);
          }
        } while (boundary != null && boundary.key <= to);
      }
    }
    byte[] current = storage.get(currentKey(key), isolation);
    if (current != null && startOf(current) <= to) {
      versions.add(new VersionedRecord<>(valueOf(current), startOf(current)));
    }
    return versions;
  }

  /** Writes an entry that was stored with another retention. */
  void adopt(Storage storage, byte[] formerKey, byte[] value) {
    storage.write(
        Segments.isSegmented(formerKey) ? segments.relocate(formerKey) : formerKey, value);
  }

  private static @Nullable VersionedRecord<byte[]> endedAt(
      @Nullable KeyValue<Long, byte[]> boundary, long latestStart) {
    return boundary == null || boundary.value.length == 0 || startOf(boundary.value) > latestStart
        ? null
        : new VersionedRecord<>(valueOf(boundary.value), startOf(boundary.value), boundary.key);
  }

  private @Nullable KeyValue<Long, byte[]> boundaryAfter(
      Storage storage, Bytes key, long time, IsolationLevel isolation) {
    if (time >= storage.streamTime(isolation)) {
      return null;
    }
    try (Scan<Long> boundaries = boundariesAfter(storage, key, time, isolation)) {
      return boundaries.poll();
    }
  }

  private Scan<Long> boundariesAfter(
      Storage storage, Bytes key, long time, IsolationLevel isolation) {
    Selection later =
        SegmentSelection.of(
            segments,
            key,
            key,
            time,
            storage.streamTime(isolation),
            true,
            boundary -> segments.timeOf(boundary) > time);
    return storage.scan(later, segments::timeOf, isolation);
  }

  private static byte[] currentKey(Bytes key) {
    byte[] stored = new byte[1 + key.get().length];
    System.arraycopy(key.get(), 0, stored, 1, key.get().length);
    return stored;
  }

  /** Encodes a version, in the format in which Kafka also expects it from a get. */
  static byte[] encode(long start, byte[] value) {
    return ByteBuffer.allocate(Long.BYTES + value.length).putLong(start).put(value).array();
  }

  private static long startOf(byte[] version) {
    return Segments.readLong(version, 0);
  }

  private static byte[] valueOf(byte[] version) {
    return Arrays.copyOfRange(version, Long.BYTES, version.length);
  }
}
