package io.masstree.persistence.page;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.stratum.StackWriter;
import io.masstree.persistence.tree.TreeWriter;
import java.util.function.LongSupplier;

/**
 * New trees in new files, built on a checkpoint that stays pinned meanwhile. Any number of drafts
 * may be under way beside each other, each on one thread. Closing one that no {@link Update} has
 * committed leaves the store as it was.
 */
public final class Draft implements AutoCloseable {
  private final PageWriter writer;
  private final Checkpoint base;
  private final TreeWriter trees;
  private final StackWriter stacks;

  /** Whether a header on the disk may reach the files. */
  private boolean mayBeListed;

  /** Whether its user has let go of it. A full heap may keep {@link #close} from its end. */
  volatile boolean isAbandoned;

  private boolean isUnpinned;

  /** Takes over a pin on {@code base}. */
  Draft(PageWriter writer, Checkpoint base, TreeWriter trees, LongSupplier stratumIds) {
    this.writer = writer;
    this.base = base;
    this.trees = trees;
    this.stacks = new StackWriter(trees, stratumIds);
  }

  public Checkpoint base() {
    return base;
  }

  public TreeWriter trees() {
    return trees;
  }

  public StackWriter stacks() {
    return stacks;
  }

  /** Syncs the files, so that a commit need not. */
  public void sync() {
    trees.blocks().finish();
  }

  /**
   * Starts to change the catalog that is current now. The caller keeps all other updates out until
   * this one is committed or closed.
   */
  public Update edit() {
    return new Update(writer, this, writer.base());
  }

  void markListed() {
    mayBeListed = true;
  }

  @Override
  public void close() {
    isAbandoned = true;
    release();
  }

  /** Closes the files, and deletes them unless they may be listed. It is repeatable. */
  synchronized void release() {
    trees.blocks().close();
    if (!isUnpinned) {
      isUnpinned = true;
      base.unpin();
    }
    try {
      if (!mayBeListed) {
        trees.blocks().discard();
      }
    } catch (StoreException leftToTheNextWriter) {
      // No catalog lists the files, so opening the store deletes them.
    }
    writer.forget(this);
  }
}
