package io.masstree.persistence.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.RemovalCount;
import io.masstree.persistence.map.Workspace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes that take effect together, if their conditions hold, and what became of them. It belongs
 * to its caller's thread, except while it is in a {@link CommitQueue}.
 *
 * <p>It has succeeded only once it is {@linkplain #acknowledge acknowledged}. One that comes back
 * with neither that nor a failure is tried again, which a store that has failed refuses.
 */
public final class Commit {
  /** The most that a commit may hold: its keys, values and map names, and their records. */
  public static final int MAX_LENGTH = 1 << 30;

  /** A reader of several keys may wait for a batch that is written in place, so it is not huge. */
  private static final int MAX_WRITES_IN_PLACE = 1 << 16;

  private static final long LOAD_POLL_NANOS = 10_000_000;

  /** What the caller of one write wants to know of the entry that it replaces. */
  private enum Wanted {
    /** The writes are blind. */
    NOTHING,
    PRESENCE,
    VALUE
  }

  private final List<Write> writes;
  private @Nullable Conditions conditions;
  private List<Definition> definitions = List.of();
  private boolean hasRange;

  /** The writes, if there are several and they go into the live trees. */
  private @Nullable InPlaceBatch batch;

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
    hasRange = write.isRange();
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
    hasRange |= write.isRange();
  }

  /** Adds a transaction's writes to one map. */
  public void addAll(MapSlot slot, Workspace workspace) {
    workspace.feed(Write.sink(this, slot));
  }

  /** Has a map defined before the writes. Such a commit must not be merely buffered. */
  public void define(Definition definition) {
    definitions = new ArrayList<>(definitions);
    definitions.add(definition);
  }

  /** Makes the commit depend on a key's value beforehand, or on its absence. */
  public void expect(MapSlot slot, byte[] key, byte @Nullable [] value) {
    conditions().expect(slot, key, value);
  }

  /** Makes the commit depend on what a transaction has read. */
  public void require(Premises premises) {
    conditions().premises = premises;
  }

  private Conditions conditions() {
    if (conditions == null) {
      conditions = new Conditions();
    }
    return conditions;
  }

  /** Returns why a transaction's commit was not accepted, or null. */
  public @Nullable String conflict() {
    return conditions == null ? null : conditions.conflict;
  }

  /** Returns whether the conditions held. */
  public boolean isAccepted() {
    return accepted;
  }

  /** Returns the value that the write replaced, if it was asked for. */
  public byte @Nullable [] previous() {
    return previous;
  }

  List<Write> writes() {
    return writes;
  }

  List<Definition> definitions() {
    return definitions;
  }

  /** Returns whether the commit can be shown at one instant without a fork. */
  boolean fitsInPlace() {
    return !hasRange && writes.size() <= MAX_WRITES_IN_PLACE;
  }

  int expectedKeys() {
    return conditions == null ? 0 : conditions.expectedKeys();
  }

  /** Returns the last write to a key of a commit that is staged in place, or null. */
  @Nullable Write lastWriteTo(MapSlot slot, byte[] key) {
    if (batch != null) {
      int index = batch.indexOf(slot, key);
      return index < 0 ? null : writes.get(index);
    }
    Write write = writes.get(0);
    return write.slot == slot && Arrays.equals(write.key, key) ? write : null;
  }

  /** Returns how many bytes the commit adds to the log, near enough. */
  int length() {
    return length;
  }

  /** Decides the commit, and gets what {@link #applyInPlace} will need. */
  boolean stageInPlace(Group group) {
    accepted = mayProceed(group);
    if (accepted && writes.size() == 1) {
      Write write = writes.get(0);
      prepare(write, write.slot.contents());
    } else if (accepted) {
      batch = new InPlaceBatch(writes);
    }
    return accepted;
  }

  /** Learns what a write of one key replaces, if that is wanted or comes for free. */
  private void prepare(Write write, Contents contents) {
    if (wanted == Wanted.VALUE) {
      beneath = contents.readBeneath(write.key, write.value == null);
    } else if (wanted == Wanted.PRESENCE) {
      beneath = contents.findBeneath(write.key);
    } else if (conditions != null && isCompareAndSet()) {
      beneath = conditions.firstExpectedValue();
    }
  }

  private boolean isCompareAndSet() {
    return conditions != null && writes.size() == 1 && conditions.expectOnlyKeyOf(writes.get(0));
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

  /** Writes to the live maps, if the commit was accepted. It is repeatable. */
  void applyInPlace(Timeline timeline) {
    if (accepted && (batch == null || !batch.isShown())) {
      timeline.changing = true;
      try {
        prepareMaps(timeline);
        if (batch != null) {
          batch.show();
        } else {
          applyOnlyWrite();
        }
      } finally {
        timeline.changing = false;
      }
    }
    finishInPlace();
  }

  /** Brings the rest of a batch that has taken effect to the trees. */
  void finishInPlace() {
    if (accepted && batch != null) {
      batch.finish();
    }
  }

  /** Does what must come just before the writes are shown. It is repeatable. */
  void prepareMaps(Timeline timeline) {
    for (int i = 0; i < definitions.size(); i++) {
      definitions.get(i).apply();
    }
    timeline.beforeWrites(writes);
  }

  private void applyOnlyWrite() {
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
    if (batch != null) {
      return batch.isShown();
    }
    Write write = writes.get(0);
    return holds(write.slot.contents(), key, write.value);
  }

  /** Reads no value to learn that a key is absent. */
  static boolean holds(Contents contents, byte[] key, byte @Nullable [] value) {
    return value == null ? !contents.containsKey(key) : Arrays.equals(contents.get(key), value);
  }

  /** Decides the commit, and adds its effect to {@code drafts}. */
  boolean stageOn(Group group, Map<MapSlot, Contents> drafts) {
    accepted = mayProceed(group);
    if (accepted) {
      for (Write write : writes) {
        Contents draft = drafts.computeIfAbsent(write.slot, slot -> slot.contents().fork());
        prepare(write, draft);
        apply(write, draft);
      }
    }
    return accepted;
  }

  private boolean mayProceed(Group group) {
    obstacle = conditions == null ? null : conditions.obstacle();
    for (int i = 0; obstacle == null && i < writes.size(); i++) {
      obstacle = writes.get(i).slot.isLoading() ? writes.get(i).slot : null;
    }
    if (obstacle != null || (conditions != null && !conditions.holdIn(group))) {
      return false;
    }
    for (int i = 0; i < writes.size(); i++) {
      writes.get(i).slot.checkOpen();
    }
    return true;
  }

  void log(Records records) {
    for (int i = 0; i < definitions.size(); i++) {
      definitions.get(i).log(records);
    }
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
   * again. If it met a bulk load or a rename, that has ended by then.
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
