package io.masstree.persistence.map;

import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.stratum.Range;
import org.jspecify.annotations.Nullable;

/**
 * The number of entries that a range removal takes, found without reading pages under the commit
 * lock. It is counted beforehand, so that a failing read refuses the removal. Only if the map is
 * written between that and the commit is it counted again, afterwards, on a fork of that instant.
 */
public final class RemovalCount implements AutoCloseable {
  private final Range range;
  private final long version;
  private final @Nullable Checkpoint counted;
  private long count;
  private @Nullable Contents before;
  private @Nullable Checkpoint pinned;

  /** Counts what a removal would take now. */
  public RemovalCount(MapSlot slot, Range range) {
    this.range = range;
    Contents contents = slot.contents();
    this.version = contents.version();
    this.counted = contents.checkpoint();
    this.count = version < 0 ? 0 : slot.count(range);
  }

  /** Returns the count, once the removal is committed. */
  public long get() {
    return before == null ? count : before.count(range);
  }

  void set(long removed) {
    count = removed;
  }

  /** Returns how many entries of the range {@code contents} has, or -1 if that is not known yet. */
  long in(Contents contents) {
    close();
    // A rename brings contents that have counted their own versions, and also a new checkpoint.
    if (contents.version() == version && contents.checkpoint() == counted) {
      return count;
    }
    before = contents.fork();
    Checkpoint checkpoint = contents.checkpoint();
    pinned = checkpoint != null && checkpoint.tryPin() ? checkpoint : null;
    return -1;
  }

  @Override
  public void close() {
    Checkpoint checkpoint = pinned;
    pinned = null;
    before = null;
    if (checkpoint != null) {
      checkpoint.unpin();
    }
  }
}
