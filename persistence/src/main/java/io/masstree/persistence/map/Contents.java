package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.MapReader;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.StackedTree;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one map, for any number of readers beside one writer. A value that is written must
 * be an array that nobody will change, and a null one removes its key.
 *
 * <p>A checkpoint calls {@link #freeze} at its start, saves the {@link #frozen} changes in the
 * background, and calls {@link #settle} when it is durable. The result of a freeze or a settle
 * takes the place of its source, which must not be written again.
 */
public interface Contents extends MapReader {
  /** Returns empty contents of either kind. */
  static Contents empty(boolean paged) {
    return paged ? PagedContents.empty() : ResidentContents.empty();
  }

  /** Does the reading that a {@link #write} of {@code key} needs, which may fail. */
  byte @Nullable [] readBeneath(byte[] key, boolean isRemoval);

  /** Like {@link #readBeneath}, for a write that asks only whether the key was there. */
  byte @Nullable [] findBeneath(byte[] key);

  /**
   * Sets or removes a key. It reads no file, so it cannot fail after logging.
   *
   * @param beneath what {@link #readBeneath} gave, or else the key's present value
   * @return a copy of the previous value, or null
   */
  byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath);

  /** Sets or removes a key, with no need to know what it held. */
  void writeBlind(byte[] key, byte @Nullable [] value);

  /** Sets many keys blindly and in order, with their cache misses overlapped. */
  void setAll(List<byte[]> keys, List<byte[]> values);

  /**
   * Removes a range, and reads no file. The contents must have no readers yet.
   *
   * @param count learns how many entries that takes, if anybody wants to know
   */
  void removeRange(Range range, @Nullable RemovalCount count);

  /** Returns a number that changes with each write, or -1 if nothing is gained by knowing. */
  long version();

  /** Returns independent contents with the same entries, in constant time. */
  Contents fork();

  /** Reports the differences to {@code newer}, of the same kind. Neither may change meanwhile. */
  void diff(Contents newer, Consumer<? super Change<byte[]>> action);

  /** Returns the checkpoint that reads depend on, if any. */
  @Nullable Checkpoint checkpoint();

  /** Returns the same entries, with the changes since the last checkpoint set aside. */
  Contents freeze();

  /** Returns the changes that {@link #freeze} set aside, or null if there were none. */
  @Nullable Changes frozen();

  /** Returns the same entries, given that {@code tree} now includes the changes set aside. */
  Contents settle(Checkpoint checkpoint, StackedTree tree);

  /**
   * Returns new contents that hold just the entries of {@code tree}, and share what they can with
   * these, whose last checkpoint held {@code saved}.
   */
  Contents derive(StackedTree saved, Checkpoint checkpoint, StackedTree tree);
}
