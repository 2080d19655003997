package io.masstree.trie;

import io.masstree.bordernode.Versioned;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets a snapshot find an instant between writes, and counts the entries.
 *
 * <p>A writer holds a stripe while it works, and adds its change in size on leaving. Writers never
 * wait for each other here: one that finds every stripe held adds another. A snapshot holds all the
 * stripes, so it sees no write half done, and their sum is exact.
 */
final class WriteGate {
  private final long initialSize;
  private volatile Stripe[] stripes = {};
  private volatile boolean closing;

  WriteGate(long initialSize) {
    this.initialSize = initialSize;
  }

  /** Takes a stripe, if possible the one that this thread had before. */
  Stripe enter(@Nullable Stripe usual) {
    return usual != null && !closing && usual.tryEnter() ? usual : enterAny();
  }

  private synchronized Stripe enterAny() {
    for (Stripe stripe : stripes) {
      if (stripe.tryEnter()) {
        return stripe;
      }
    }
    Stripe added = new Stripe();
    Stripe[] more = Arrays.copyOf(stripes, stripes.length + 1);
    more[stripes.length] = added;
    stripes = more;
    return added;
  }

  /** Returns the size, which is exact if no writer is at work. */
  long size() {
    long size = initialSize;
    for (Stripe stripe : stripes) {
      size += stripe.size();
    }
    return Math.max(0, size);
  }

  /** Calls {@code action} with the exact size, while no writer is at work. */
  synchronized <T> T whileClosed(LongFunction<T> action) {
    closing = true;
    for (Stripe stripe : stripes) {
      for (int spins = 0; !stripe.tryEnter(); spins++) {
        Versioned.pause(spins);
      }
    }
    try {
      return action.apply(size());
    } finally {
      for (Stripe stripe : stripes) {
        stripe.exit(0);
      }
      closing = false;
    }
  }

  /** One word, alone in its cache line: a share of the size, above a bit for being held. */
  static final class Stripe {
    private static final int WORD = 7;
    private static final long HELD = 1;

    private final AtomicLongArray line = new AtomicLongArray(2 * WORD + 1);

    /** Makes a stripe that the caller holds. */
    private Stripe() {
      line.set(WORD, HELD);
    }

    private boolean tryEnter() {
      long free = line.getPlain(WORD) & ~HELD;
      return line.compareAndSet(WORD, free, free | HELD);
    }

    /** Releases the stripe, after a write that changed the size by {@code added}. */
    void exit(long added) {
      line.setRelease(WORD, line.getPlain(WORD) - HELD + (added << 1));
    }

    private long size() {
      return line.get(WORD) >> 1;
    }
  }
}
