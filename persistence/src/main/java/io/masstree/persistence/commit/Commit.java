package io.masstree.persistence.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.RemovalCount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes that take effect together, if the values are as expected, and what became of them. It
 * belongs to its caller's thread, except while it is in a {@link CommitQueue}.
 *
 * <p>It has succeeded only once it is {@linkplain #acknowledge acknowledged}. One that comes back
 * with neither that nor a failure is tried again, which a store that has failed refuses.
 */
public final class Commit {
  /** The most that a commit may hold: its keys, values and map names, and their records. */
  public static final int MAX_LENGTH = 1 << 30;

  private static final long LOAD_POLL_NANOS = 10_000_000;

  /** What the caller of one write wants to know of the entry that it replaces. */
  private enum Wanted {
    /** The writes are blind. */
    NOTHING,
    PRESENCE,
    VALUE
  }

  private static final class Expectation {
    final MapSlot slot;
    final byte[] key;
    final byte @Nullable [] value;

    Expectation(MapSlot slot, byte[] key, byte @Nullable [] value) {
      this.slot = slot;
      this.key = key;
      this.value = value;
    }
  }

  private final List<Write> writes;
  private List<Expectation> expectations = List.of();
  private int length;

  private boolean accepted;
  private byte @Nullable [] beneath;
  private @Nullable MapSlot obstacle;

  /** What cut an attempt to apply the commit short. */
  private @Nullable Error interruption;

  private boolean acknowledged;
  private @Nullable Throwable failure;

  private Wanted wanted = Wanted.NOTHING;

  private byte @Nullable [] previous;
  private @Nullable RemovalCount count;

  /** Makes an empty commit, to {@link #add} to. */
  public Commit() {
    writes = new ArrayList<>();
  }

  /** Makes a commit of just one write. */
  public Commit(Write write) {
    writes = List.of(write);
    length = write.loggedLength();
  }

  /** Returns a commit of one put or removal, which finds out the {@link #previous} value. */
  public static Commit returningPrevious(Write write) {
    Commit commit = new Commit(write);
    commit.wanted = Wanted.VALUE;
    return commit;
  }

  /** Like {@link #returningPrevious}, where the result tells only whether there was a value. */
  public static Commit returningPresence(Write write) {
    Commit commit = new Commit(write);
    commit.wanted = Wanted.PRESENCE;
    return commit;
  }

  /** Returns a commit of one range removal, which tells {@code count} what it takes. */
  public static Commit counting(Write write, RemovalCount count) {
    Commit commit = new Commit(write);
    commit.count = count;
    return commit;
  }

  /** Adds a write, unless the commit would pass its limit. */
  public void add(Write write) {
    long longer = (long) length + write.loggedLength();
    if (writes.isEmpty() || writes.get(writes.size() - 1).slot != write.slot) {
      longer += Records.OVERHEAD + write.slot.name().getBytes(UTF_8).length;
    }
    Write.checkLength("batch", longer, MAX_LENGTH);
    writes.add(write);
    length = (int) longer;
  }

  /** Makes the commit depend on a key's value beforehand, or on its absence. */
  public void expect(MapSlot slot, byte[] key, byte @Nullable [] value) {
    if (expectations.isEmpty()) {
      expectations = new ArrayList<>();
    }
    expectations.add(new Expectation(slot, key, value));
  }

  /** Returns whether the values were as expected. */
  public boolean isAccepted() {
    return accepted;
  }

  /** Returns the value that the write replaced, if it was asked for. */
  public byte @Nullable [] previous() {
    return previous;
  }

  /** Returns whether one write to a live tree shows readers the whole commit at once. */
  boolean isOneKey() {
    return writes.size() == 1 && writes.get(0).operation != Operation.REMOVE_RANGE;
  }

  /** Returns whether this commit's expectations name the key of {@code other}, which has one. */
  boolean dependsOn(Commit other) {
    Write write = other.writes.get(0);
    for (int i = 0; i < expectations.size(); i++) {
      Expectation expected = expectations.get(i);
      if (expected.slot == write.slot && Arrays.equals(expected.key, write.key)) {
        return true;
      }
    }
    return false;
  }

  /** Returns how many keys the commit expects something of. */
  int conditions() {
    return expectations.size();
  }

  /** Returns how many bytes the commit adds to the log, near enough. */
  int length() {
    return length;
  }

  /** Decides a commit of one key, and reads what {@link #applyInPlace} will need. */
  boolean stageInPlace() {
    accepted = mayProceed(Map.of());
    if (accepted) {
      Write write = writes.get(0);
      prepare(write, write.slot.contents());
    }
    return accepted;
  }

  /** Learns what a write of one key replaces, if that is wanted or comes for free. */
  private void prepare(Write write, Contents contents) {
    if (wanted == Wanted.VALUE) {
      beneath = contents.readBeneath(write.key, write.value == null);
    } else if (wanted == Wanted.PRESENCE) {
      beneath = contents.findBeneath(write.key);
    } else if (isCompareAndSet()) {
      beneath = expectations.get(0).value;
    }
  }

  private boolean isCompareAndSet() {
    return expectations.size() == 1
        && writes.size() == 1
        && expectations.get(0).slot == writes.get(0).slot
        && Arrays.equals(expectations.get(0).key, writes.get(0).key);
  }

  private void apply(Write write, Contents contents) {
    if (write.operation == Operation.REMOVE_RANGE) {
      contents.removeRange(write.range(), count);
    } else if (wanted != Wanted.NOTHING || isCompareAndSet()) {
      previous = contents.write(write.key, write.value, beneath);
    } else {
      contents.writeBlind(write.key, write.value);
    }
  }

  /** Writes to the live map, if the commit was accepted. It is repeatable. */
  void applyInPlace() {
    if (!accepted) {
      return;
    }
    Write write = writes.get(0);
    if (interruption != null && tookEffectAt(write.key)) {
      // The previous value is gone, so there is nothing true to return.
      failure = interruption;
      return;
    }
    try {
      apply(write, write.slot.contents());
    } catch (Error e) {
      interruption = e;
      throw e;
    }
  }

  /** Returns whether an attempt to write in place, which an error cut short, shows in the map. */
  boolean tookEffectAt(byte[] key) {
    Write write = writes.get(0);
    return holds(write.slot.contents(), key, write.value);
  }

  /** Reads no value to learn that a key is absent. */
  private static boolean holds(Contents contents, byte[] key, byte @Nullable [] value) {
    return value == null ? !contents.containsKey(key) : Arrays.equals(contents.get(key), value);
  }

  /** Decides the commit, and adds its effect to {@code drafts}. */
  boolean stageOn(Map<MapSlot, Contents> drafts) {
    accepted = mayProceed(drafts);
    if (accepted) {
      for (Write write : writes) {
        Contents draft = drafts.computeIfAbsent(write.slot, slot -> slot.contents().fork());
        prepare(write, draft);
        apply(write, draft);
      }
    }
    return accepted;
  }

  private boolean mayProceed(Map<MapSlot, Contents> drafts) {
    for (int i = 0; i < writes.size(); i++) {
      if (isHeldUp(writes.get(i).slot)) {
        return false;
      }
    }
    for (int i = 0; i < expectations.size(); i++) {
      Expectation expected = expectations.get(i);
      if (isHeldUp(expected.slot)
          || !holds(latest(expected.slot, drafts), expected.key, expected.value)) {
        return false;
      }
    }
    return true;
  }

  private boolean isHeldUp(MapSlot slot) {
    obstacle = slot.isLoading() ? slot : null;
    return obstacle != null;
  }

  private static Contents latest(MapSlot slot, Map<MapSlot, Contents> drafts) {
    Contents draft = drafts.get(slot);
    return draft != null ? draft : slot.contents();
  }

  void log(Records records) {
    records.reserve(length);
    for (int i = 0; i < writes.size(); i++) {
      Write write = writes.get(i);
      records.add(write.operation, write.slot.name(), write.key, write.value);
    }
  }

  void fail(Throwable cause) {
    accepted = false;
    failure = cause;
  }

  boolean hasFailed() {
    return failure != null;
  }

  /** Records that the decision stands, and that an accepted commit has reached its level. */
  void acknowledge() {
    acknowledged = obstacle == null;
  }

  /**
   * Throws the commit's failure, if any. Else returns whether it is acknowledged, or must be tried
   * again. If it met a bulk load, that has ended by then.
   */
  boolean conclude() {
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    if (obstacle != null) {
      boolean interrupted = false;
      while (obstacle.isLoading()) {
        interrupted |= Threads.park(LOAD_POLL_NANOS);
      }
      Threads.restoreInterrupt(interrupted);
    }
    return acknowledged;
  }
}
