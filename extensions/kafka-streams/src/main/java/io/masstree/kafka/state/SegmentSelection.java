package io.masstree.kafka.state;

import io.masstree.kafka.storage.KeyRange;
import io.masstree.kafka.storage.Selection;
import java.util.Arrays;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** Selects a range of users' keys within a range of time, with a seek for each segment. */
final class SegmentSelection implements Selection {
  private static final byte[] NO_KEY = {};

  private final Segments segments;
  private final byte[] keyFrom;
  private final byte @Nullable [] keyTo;
  private final long timeFrom;
  private final long timeTo;
  private final boolean forward;
  private final Predicate<byte[]> filter;
  private final boolean isOneKey;
  private final long firstPrefix;
  private final long lastPrefix;

  // Inclusive bounds of the selected keys in one segment.
  private long boundedPrefix;
  private byte[] lower = NO_KEY;
  private byte[] upper = NO_KEY;

  private SegmentSelection(
      Segments segments,
      byte @Nullable [] keyFrom,
      byte @Nullable [] keyTo,
      long timeFrom,
      long timeTo,
      boolean forward,
      Predicate<byte[]> filter) {
    this.segments = segments;
    this.keyFrom = keyFrom == null ? NO_KEY : keyFrom;
    this.keyTo = keyTo;
    this.timeFrom = timeFrom;
    this.timeTo = timeTo;
    this.forward = forward;
    this.filter = filter;
    isOneKey = Arrays.equals(this.keyFrom, keyTo);
    firstPrefix = segments.prefixOf(timeFrom);
    lastPrefix = segments.prefixOf(timeTo);
  }

  /** Selects the keys within inclusive bounds that pass a filter. A null key is no bound. */
  static Selection of(
      Segments segments,
      @Nullable Bytes keyFrom,
      @Nullable Bytes keyTo,
      long timeFrom,
      long timeTo,
      boolean forward,
      Predicate<byte[]> filter) {
    long from = Math.max(0, timeFrom);
    return AbstractStore.isReversed(keyFrom, keyTo) || from > timeTo
        ? KeyRange.none()
        : new SegmentSelection(
            segments,
            AbstractStore.copy(keyFrom),
            AbstractStore.copy(keyTo),
            from,
            timeTo,
            forward,
            filter);
  }

  @Override
  public boolean isForward() {
    return forward;
  }

  @Override
  public byte[] start() {
    return enter(forward ? firstPrefix : lastPrefix);
  }

  @Override
  public boolean contains(byte[] key) {
    if (!Segments.isSegmented(key)) {
      return false;
    }
    long time = segments.timeOf(key);
    int end = key.length - segments.suffixLength();
    return time >= timeFrom
        && time <= timeTo
        && compareUserKey(key, end, keyFrom) >= 0
        && (keyTo == null || compareUserKey(key, end, keyTo) <= 0)
        && filter.test(key);
  }

  private static int compareUserKey(byte[] key, int end, byte[] bound) {
    return Arrays.compareUnsigned(key, Segments.PREFIX, end, bound, 0, bound.length);
  }

  @Override
  public byte @Nullable [] skip(byte[] key) {
    long prefix = Segments.isSegmented(key) ? Segments.readLong(key, 0) : -1;
    if (prefix < firstPrefix || prefix > lastPrefix) {
      return null;
    }
    byte[] entrance = enter(prefix);
    boolean isBelow = Arrays.compareUnsigned(key, lower) < 0;
    if (!isBelow && Arrays.compareUnsigned(key, upper) <= 0) {
      return key;
    }
    if (isBelow == forward) {
      return entrance;
    }
    if (prefix == (forward ? lastPrefix : firstPrefix)) {
      return null;
    }
    return enter(forward ? prefix + 1 : prefix - 1);
  }

  /** Sets the bounds for a segment, and returns the one at which a scan of it starts. */
  private byte[] enter(long prefix) {
    if (prefix != boundedPrefix) {
      boundedPrefix = prefix;
      long earliest = Math.max(timeFrom, segments.firstTimeIn(prefix));
      lower = segments.key(keyFrom, earliest);
      if (!isOneKey) {
        lower = Arrays.copyOf(lower, Segments.PREFIX + keyFrom.length);
      }
      upper = upperBound(prefix, Math.min(timeTo, segments.lastTimeIn(prefix)));
    }
    return forward ? lower : upper;
  }

  private byte[] upperBound(long prefix, long latest) {
    if (keyTo == null) {
      byte[] nextSegment = new byte[Segments.PREFIX];
      Segments.writeLong(nextSegment, 0, prefix + 1);
      return nextSegment;
    }
    // A time follows a key with no mark between them, so a key that keyTo starts with can sort
    // above it: if it is within the range, and its time can match the rest of keyTo.
    byte[] greatest = lastKeyOf(keyTo, latest);
    int topOfTime = (int) (latest >>> (Long.SIZE - Byte.SIZE));
    for (int length = isOneKey ? keyTo.length : 0; length < keyTo.length; length++) {
      if (Byte.toUnsignedInt(keyTo[length]) <= topOfTime
          && Arrays.compareUnsigned(keyTo, 0, length, keyFrom, 0, keyFrom.length) >= 0) {
        byte[] rival = lastKeyOf(Arrays.copyOf(keyTo, length), latest);
        greatest = Arrays.compareUnsigned(rival, greatest) > 0 ? rival : greatest;
      }
    }
    return greatest;
  }

  private byte[] lastKeyOf(byte[] userKey, long time) {
    byte[] key = segments.key(userKey, time);
    Arrays.fill(key, Segments.PREFIX + userKey.length + Long.BYTES, key.length, (byte) 0xff);
    return key;
  }
}
