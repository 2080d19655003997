package io.masstree.collections;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * How an expiring map stores a value: after its deadline, which is the milliseconds since 1970 as a
 * signed, big-endian long. Deadlines are rounded down, so that nothing outlives its own.
 */
final class Deadlines {
  static final long NEVER = Long.MAX_VALUE;

  private static final Instant LATEST = Instant.ofEpochMilli(NEVER);
  private static final Instant EARLIEST = Instant.ofEpochMilli(Long.MIN_VALUE);

  private Deadlines() {}

  static long of(Instant deadline) {
    if (deadline.isAfter(LATEST)) {
      return NEVER;
    }
    return deadline.isBefore(EARLIEST) ? Long.MIN_VALUE : deadline.toEpochMilli();
  }

  static long after(Instant now, Duration timeToLive) {
    if (timeToLive.isNegative() || timeToLive.isZero()) {
      throw new IllegalArgumentException("a time to live must be positive, not " + timeToLive);
    }
    boolean isEndless = timeToLive.toSeconds() > LATEST.getEpochSecond() - now.getEpochSecond();
    return isEndless ? NEVER : of(now.plus(timeToLive));
  }

  static Instant toInstant(long deadline) {
    return deadline == NEVER ? Instant.MAX : Instant.ofEpochMilli(deadline);
  }

  static byte[] join(long deadline, byte[] value) {
    return ByteBuffer.allocate(Long.BYTES + value.length).putLong(deadline).put(value).array();
  }

  static boolean isWellFormed(byte[] stored) {
    return stored.length >= Long.BYTES;
  }

  static long deadline(byte[] stored) {
    if (!isWellFormed(stored)) {
      throw MapKind.EXPIRING.foreignEntry();
    }
    return ByteBuffer.wrap(stored).getLong();
  }

  static byte[] value(byte[] stored) {
    return Arrays.copyOfRange(stored, Long.BYTES, stored.length);
  }
}
