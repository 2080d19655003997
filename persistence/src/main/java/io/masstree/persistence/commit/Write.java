package io.masstree.persistence.commit;

import io.masstree.OrderedMap;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.ReadSet;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.ChangeSink;
import io.masstree.persistence.tree.EntryReader;
import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One checked change to one map. It owns its value, and borrows the key of a put or removal. */
public final class Write {
  final MapSlot slot;
  final Operation operation;
  final byte[] key;
  final byte @Nullable [] value;

  private Write(MapSlot slot, Operation operation, byte[] key, byte @Nullable [] value) {
    this.slot = slot;
    this.operation = operation;
    this.key = key;
    this.value = value;
  }

  /** Returns a put, after checking the limits. */
  public static Write put(MapSlot slot, byte[] key, byte[] value) {
    checkLimits(key, value);
    return new Write(slot, Operation.PUT, key, value.clone());
  }

  /** Throws {@link IllegalArgumentException} if an entry is too long to be put. */
  public static void checkLimits(byte[] key, byte[] value) {
    checkLength("key", Objects.requireNonNull(key, "key").length, OrderedMap.MAX_KEY_LENGTH);
    checkLength("value", Objects.requireNonNull(value, "value").length, LargeValue.MAX_LENGTH);
  }

  /** Returns a removal. A key past the limit cannot be there, so its removal does nothing. */
  public static Write remove(MapSlot slot, byte[] key) {
    return Objects.requireNonNull(key, "key").length > OrderedMap.MAX_KEY_LENGTH
        ? nothing(slot)
        : new Write(slot, Operation.REMOVE, key, null);
  }

  /** Returns the removal of the keys from {@code from}, inclusive, to {@code to}, exclusive. */
  public static Write removeRange(MapSlot slot, byte[] from, byte @Nullable [] to) {
    Range range = checkRange(from, to);
    return new Write(slot, Operation.REMOVE_RANGE, range.from, range.to);
  }

  /** Returns a range with bounds of its own, which divide the keys alike and fit in a record. */
  public static Range checkRange(byte[] from, byte @Nullable [] to) {
    Objects.requireNonNull(from, "from");
    if (to != null && Arrays.compareUnsigned(from, to) > 0) {
      throw new IllegalArgumentException("the start of the range is above its end");
    }
    byte[] start = KeyOrder.shorten(from);
    return start == null
        ? new Range(KeyOrder.LEAST, KeyOrder.LEAST)
        : new Range(start, KeyOrder.shorten(to));
  }

  private static Write nothing(MapSlot slot) {
    return new Write(slot, Operation.REMOVE_RANGE, new byte[0], new byte[0]);
  }

  static void checkLength(String what, long length, long limit) {
    if (length > limit) {
      throw new IllegalArgumentException(
          "a " + what + " of " + length + " bytes is over the limit of " + limit + " bytes");
    }
  }

  /** Adds to {@code commit} the changes that are fed to the result, whose arrays it keeps. */
  static ChangeSink sink(Commit commit, MapSlot slot) {
    return new ChangeSink() {
      @Override
      public void set(byte[] key, byte[] value) {
        commit.add(new Write(slot, Operation.PUT, key, value));
      }

      @Override
      public void delete(byte[] key) {
        commit.add(new Write(slot, Operation.REMOVE, key, null));
      }

      @Override
      public void removeRange(byte[] from, byte @Nullable [] to) {
        commit.add(new Write(slot, Operation.REMOVE_RANGE, from, to));
      }

      @Override
      public void copy(EntryReader entry) {
        throw new UnsupportedOperationException("a commit is not made from strata");
      }
    };
  }

  /** Returns a write to the same keys that holds no value and borrows nothing. */
  Write footprint() {
    return isRange() ? this : new Write(slot, Operation.REMOVE, key.clone(), null);
  }

  boolean isRange() {
    return operation == Operation.REMOVE_RANGE;
  }

  /** Returns whether this writes to any key of {@code reads}, which are of its map. */
  boolean touches(ReadSet reads) {
    return isRange() ? reads.overlaps(range()) : reads.contains(key);
  }

  /** Returns the keys of a range removal. */
  public Range range() {
    return new Range(key, value);
  }

  int loggedLength() {
    return Records.OVERHEAD + key.length + (value == null ? 0 : value.length);
  }
}
