package io.masstree.kafka.state;

import io.masstree.kafka.storage.KeyRange;
import io.masstree.kafka.storage.Scan;
import io.masstree.kafka.storage.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Windowed;
import org.apache.kafka.streams.kstream.internals.SessionWindow;

/** A second copy of each session, under the byte 2, its end, its start and the user's key. */
final class EndIndex {
  private static final byte TAG = 2;
  private static final int END = 1;
  private static final int START = END + Long.BYTES;
  private static final int USER_KEY = START + Long.BYTES;

  private EndIndex() {}

  static byte[] key(Bytes userKey, long start, long end) {
    return ByteBuffer.allocate(USER_KEY + userKey.get().length)
        .put(bound(end))
        .putLong(start)
        .put(userKey.get())
        .array();
  }

  static void expireBefore(Storage storage, long end) {
    storage.expire(new byte[] {TAG}, bound(end));
  }

  /** Scans the sessions that end within inclusive bounds. */
  static Scan<Windowed<Bytes>> scan(Storage storage, long earliestEnd, long latestEnd) {
    return storage.scan(
        KeyRange.from(bound(earliestEnd), key -> endOf(key) <= latestEnd),
        key ->
            new Windowed<>(
                Bytes.wrap(Arrays.copyOfRange(key, USER_KEY, key.length)),
                new SessionWindow(Segments.readLong(key, START), endOf(key))),
        IsolationLevel.READ_UNCOMMITTED);
  }

  /** Returns what the keys with that end start with. The flipped sign makes times sort as bytes. */
  private static byte[] bound(long end) {
    return ByteBuffer.allocate(START).put(TAG).putLong(end ^ Long.MIN_VALUE).array();
  }

  private static long endOf(byte[] key) {
    return Segments.readLong(key, END) ^ Long.MIN_VALUE;
  }
}
