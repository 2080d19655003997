package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeMerge;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one map, for any number of readers beside one writer.
 *
 * <p>A checkpoint calls {@link #freeze} at its cut, {@link #saveFrozen} in the background, and
 * {@link #settle} when it is durable. The result of a freeze or a settle takes the place of its
 * source, which must not be written again.
 */
public interface Contents {
  /** Returns empty contents of either kind. */
  static Contents empty(boolean paged) {
    return paged ? new PagedContents(null, PageTree.empty()) : ResidentContents.empty();
  }

  /** Returns a copy of the value of {@code key}, or null. */
  byte @Nullable [] get(byte[] key);

  /** Returns the number of entries. */
  long size();

  /** Returns the number of keys from {@code from}, inclusive, to {@code to}, exclusive. */
  long count(byte[] from, byte @Nullable [] to);

  /** Returns a new walk over the entries. */
  Walk walk();

  /** Does the reading that a {@link #write} of {@code key} needs, which may fail. */
  byte @Nullable [] readBeneath(byte[] key);

  /**
   * Sets or, for a null value, removes a key. It reads no file, so it cannot fail after logging.
   *
   * @param value an array that nobody will change
   * @param beneath what {@link #readBeneath} gave
   * @return a copy of the previous value, or null
   */
  byte @Nullable [] write(byte[] key, byte @Nullable [] value, byte @Nullable [] beneath);

  /** Removes a range, and returns its size. The contents must have no readers yet. */
  long removeRange(byte[] from, byte @Nullable [] to);

  /** Returns independent contents with the same entries, in constant time. */
  Contents fork();

  /** Reports the differences to {@code newer}, of the same kind. Neither may change meanwhile. */
  void diff(Contents newer, Consumer<? super Change<byte[]>> action);

  /** Returns the checkpoint that reads depend on, if any. */
  @Nullable Checkpoint checkpoint();

  /** Returns the same entries, with the changes since the last checkpoint set aside. */
  Contents freeze();

  /** Returns whether {@link #freeze} set any changes aside. */
  boolean hasFrozen();

  /** Hands the changes that were set aside to {@code merge}, in key order. */
  void saveFrozen(TreeMerge merge);

  /** Returns the same entries, given that {@code tree} now includes the changes set aside. */
  Contents settle(Checkpoint checkpoint, PageTree tree);

  /**
   * Returns new contents that hold just the entries of {@code tree}, and share what they can with
   * these, whose last checkpoint held {@code saved}.
   */
  Contents derive(PageTree saved, Checkpoint checkpoint, PageTree tree);
}
