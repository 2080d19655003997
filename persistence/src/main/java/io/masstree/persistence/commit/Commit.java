package io.masstree.persistence.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.Batch;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Writes that take effect together, if the values are as expected, and what became of them. It
 * belongs to its caller's thread, except while it is in a {@link CommitQueue}.
 */
public final class Commit {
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
  private @Nullable RuntimeException failure;
  private @Nullable CompletableFuture<?> obstacle;
  byte @Nullable [] previous;
  long removed;

  /** Makes an empty commit, to {@link #add} to. */
  public Commit() {
    writes = new ArrayList<>();
  }

  /** Makes a commit of just one write. */
  public Commit(Write write) {
    writes = List.of(write);
    length = write.loggedLength();
  }

  /** Adds a write, unless the commit would pass its limit. */
  public void add(Write write) {
    long longer = (long) length + write.loggedLength();
    if (writes.isEmpty() || writes.get(writes.size() - 1).slot != write.slot) {
      longer += Records.OVERHEAD + write.slot.name().getBytes(UTF_8).length;
    }
    Write.checkLength("batch", longer, Batch.MAX_LENGTH);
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

  /** Returns the value that the last put or removal replaced. */
  public byte @Nullable [] previous() {
    return previous;
  }

  /** Returns the number of entries that the last range removal took. */
  public long removed() {
    return removed;
  }

  /** Returns whether one write to a live tree shows readers the whole commit at once. */
  boolean isOneKey() {
    return writes.size() == 1 && writes.get(0).operation != Operation.REMOVE_RANGE;
  }

  boolean isConditional() {
    return !expectations.isEmpty();
  }

  /** Decides a commit of one key, and reads what {@link #applyInPlace} will need. */
  void stageInPlace() {
    if (mayProceed(Map.of())) {
      Write write = writes.get(0);
      beneath = write.slot.contents().readBeneath(write.key);
      accepted = true;
    }
  }

  void applyInPlace() {
    Write write = writes.get(0);
    previous = write.slot.contents().write(write.key, write.value, beneath);
  }

  /** Decides the commit, and adds its effect to {@code drafts}: all of it, or on a failure none. */
  void stageOn(Map<MapSlot, Contents> drafts) {
    if (mayProceed(drafts)) {
      Map<MapSlot, Contents> forks = new HashMap<>();
      for (Write write : writes) {
        write.applyTo(forks.computeIfAbsent(write.slot, slot -> latest(slot, drafts).fork()), this);
      }
      drafts.putAll(forks);
      accepted = true;
    }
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
          || !Arrays.equals(latest(expected.slot, drafts).get(expected.key), expected.value)) {
        return false;
      }
    }
    return true;
  }

  private boolean isHeldUp(MapSlot slot) {
    obstacle = slot.load();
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

  void fail(RuntimeException cause) {
    accepted = false;
    failure = cause;
  }

  /**
   * Throws the commit's failure, if any. Else returns whether it is decided, or whether it met a
   * bulk load, which has now ended, and must be tried again.
   */
  boolean conclude() {
    if (failure != null) {
      throw failure;
    }
    CompletableFuture<?> load = obstacle;
    if (load != null) {
      obstacle = null;
      load.join();
    }
    return load == null;
  }
}
