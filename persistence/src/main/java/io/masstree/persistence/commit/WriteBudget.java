package io.masstree.persistence.commit;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The amount of log that some stores together may leave to their next checkpoints. It stands for
 * the heap that those changes take. Once it is reached, the stores with the most are checkpointed.
 */
public final class WriteBudget {
  private final long limit;

  // The monitor guards these, and the shares.
  private final List<Share> shares = new ArrayList<>();
  private long total;

  /** The part of the total whose checkpoints are due already. */
  private long due;

  public WriteBudget(long limit) {
    this.limit = limit;
  }

  long limit() {
    return limit;
  }

  /** One store's part of the budget. Every method is repeatable. */
  final class Share {
    private final Alarm checkpoint;
    private boolean isListed;
    private long bytes;
    private boolean isDue;

    Share(Alarm checkpoint) {
      this.checkpoint = checkpoint;
    }

    /**
     * Notes the size of the store's log, and returns how far it must slow down: not at all up to 0,
     * and from 1 on until its checkpoint, which is then due. A store within an equal share of the
     * limit is never slowed, however far behind the others are.
     */
    double report(long logBytes) {
      synchronized (WriteBudget.this) {
        if (!isListed) {
          shares.add(this);
          isListed = true;
        }
        total += logBytes - bytes;
        due += isDue ? logBytes - bytes : 0;
        bytes = logBytes;
        while (total - due >= limit) {
          largestNotDue().fallDue();
        }
        double excess = bytes < limit / shares.size() ? 0 : (double) (total - limit) / limit;
        if (excess >= 1 || bytes >= limit) {
          fallDue();
        }
        return excess;
      }
    }

    private Share largestNotDue() {
      @Nullable Share largest = null;
      for (int i = 0; i < shares.size(); i++) {
        Share share = shares.get(i);
        if (!share.isDue && (largest == null || share.bytes > largest.bytes)) {
          largest = share;
        }
      }
      return largest == null ? this : largest;
    }

    private void fallDue() {
      if (!isDue) {
        checkpoint.ringWithin(0);
        isDue = true;
        due += bytes;
      }
    }

    /** Notes that a checkpoint has taken over the log so far, so that no other is due. */
    void clear() {
      synchronized (WriteBudget.this) {
        checkpoint.cancel();
        total -= bytes;
        due -= isDue ? bytes : 0;
        bytes = 0;
        isDue = false;
      }
    }

    void leave() {
      synchronized (WriteBudget.this) {
        clear();
        shares.remove(this);
        isListed = false;
      }
    }
  }
}
