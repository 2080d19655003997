package io.masstree.kafka.state;

import io.masstree.kafka.storage.Storage;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;

/**
 * The keys of entries that have a time: an 8-byte prefix for the time's segment, the user's key,
 * the time, and a tail of fixed length. A segment is a range of keys, so it expires in one removal.
 *
 * <p>Behind the prefix this is the key of Kafka's changelogs. It is also the order in which Kafka's
 * caches merge their entries with a store's, so it cannot be improved on.
 */
final class Segments {
  /** The shortest span. Kafka's caches visit every segment in the time range of a fetch. */
  static final long MIN_SPAN = 60_000;

  static final int PREFIX = Long.BYTES;

  /** The prefix of segment 0. All prefixes start with the byte 1, which leaves 0 and 2 free. */
  private static final long ORIGIN = 0x0180_0000_0000_0000L;

  private static final long LEAST_PREFIX = 0x0100_0000_0000_0000L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final long span;
  private final long retention;
  private final int suffix;

  Segments(long span, long retention, int tailLength) {
    this.span = span;
    this.retention = retention;
    suffix = Long.BYTES + tailLength;
  }

  /** Returns the span that Kafka's own stores have for a retention. */
  static long usualSpan(long retention) {
    return Math.max(retention / 2, MIN_SPAN);
  }

  static long readLong(byte[] bytes, int offset) {
    return (long) LONGS.get(bytes, offset);
  }

  static void writeLong(byte[] bytes, int offset, long value) {
    LONGS.set(bytes, offset, value);
  }

  static boolean isSegmented(byte[] key) {
    return key[0] == 1;
  }

  long retention() {
    return retention;
  }

  /** Returns the length of what follows the user's key. */
  int suffixLength() {
    return suffix;
  }

  long prefixOf(long time) {
    return ORIGIN + Math.floorDiv(time, span);
  }

  long firstTimeIn(long prefix) {
    return (prefix - ORIGIN) * span;
  }

  long lastTimeIn(long prefix) {
    long first = firstTimeIn(prefix);
    return first > Long.MAX_VALUE - span ? Long.MAX_VALUE : first + span - 1;
  }

  /** Returns a key whose tail is zero. */
  byte[] key(byte[] userKey, long time) {
    byte[] key = new byte[PREFIX + userKey.length + suffix];
    writeLong(key, 0, prefixOf(time));
    System.arraycopy(userKey, 0, key, PREFIX, userKey.length);
    writeLong(key, PREFIX + userKey.length, time);
    return key;
  }

  byte[] fromChangelog(byte[] logged) {
    byte[] key = new byte[PREFIX + logged.length];
    System.arraycopy(logged, 0, key, PREFIX, logged.length);
    return relocate(key);
  }

  /** Gives a key the prefix that its time has here, in place. */
  byte[] relocate(byte[] key) {
    writeLong(key, 0, prefixOf(timeOf(key)));
    return key;
  }

  long timeOf(byte[] key) {
    return readLong(key, key.length - suffix);
  }

  Bytes userKeyOf(byte[] key) {
    return Bytes.wrap(Arrays.copyOfRange(key, PREFIX, key.length - suffix));
  }

  /** Returns the earliest time that a reader of windows or sessions sees. */
  long earliestVisible(long streamTime) {
    return streamTime - retention + 1;
  }

  /** Returns whether a time is in a segment that has not been removed. */
  boolean isLive(long time, long streamTime) {
    return time >= streamTime - retention || prefixOf(time) >= prefixOf(streamTime - retention);
  }

  /**
   * Advances the stream time.
   *
   * @return whether that has left a segment behind, for {@link #expire} to remove
   */
  boolean observe(Storage storage, long time) {
    long before = storage.streamTime(IsolationLevel.READ_UNCOMMITTED);
    if (time <= before) {
      return false;
    }
    storage.advanceStreamTime(time);
    return before >= 0 && prefixOf(time - retention) != prefixOf(before - retention);
  }

  /** Removes the segments that the retention has passed, and returns the first time that stays. */
  long expire(Storage storage) {
    return expire(storage, Long.MAX_VALUE);
  }

  /** Like {@link #expire(Storage)}, but keeps the times from {@code needed} on. */
  long expire(Storage storage, long needed) {
    long passed = storage.streamTime(IsolationLevel.READ_UNCOMMITTED) - retention;
    long oldestLive = prefixOf(Math.max(-span, Math.min(passed, needed)));
    storage.expire(bytes(LEAST_PREFIX), bytes(oldestLive));
    return firstTimeIn(oldestLive);
  }

  private static byte[] bytes(long prefix) {
    byte[] bytes = new byte[PREFIX];
    writeLong(bytes, 0, prefix);
    return bytes;
  }
}
