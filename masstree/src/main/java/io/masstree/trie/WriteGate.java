package io.masstree.trie;

import io.masstree.bordernode.Backoff;
import io.masstree.bordernode.OutOfLine;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets a snapshot find an instant between writes, and counts the entries.
 *
 * <p>A writer holds a stripe while it works, and adds its change in size on leaving. Writers never
 * wait for each other here: one that finds every stripe held adds another. A snapshot closes the
 * gate and waits until no stripe is held, so it sees no write half done, and their sum is exact. A
 * writer takes its stripe and then looks at the gate, so whichever is second sees the other.
 *
 * <p>The size must count every write that has returned. A full fence on leaving would ensure that,
 * but adds a quarter to a sorted put. So writers leave without one, and {@link #size} waits for
 * such a writer's stripe. Once it has had to, they all leave with a fence and it need not wait
 * again.
 *
 * <p>A range removal that an error stopped halfway stays with its stripe. Whoever next comes to the
 * trie closes the gate and finishes it, so that no later call sees half of it.
 */
final class WriteGate {
  private static final VarHandle STRIPES = handle(WriteGate.class, "stripes", Stripe[].class);
  private static final VarHandle CLOSED = handle(WriteGate.class, "isClosed", boolean.class);
  private static final VarHandle WORD = handle(Word.class, "word", long.class);

  private static final Stripe[] NO_STRIPES = {};

  /** A constant, so that it is linked long before the error that calls for it. */
  @SuppressWarnings("UnnecessaryLambda")
  private static final LongFunction<String> NO_ACTION = size -> "";

  private volatile Stripe[] stripes = NO_STRIPES;
  private volatile boolean isClosed;
  private volatile boolean hasUnfinished;
  private volatile boolean wantsFences;

  /** The share of the size that is in no stripe. It changes only while the gate is closed. */
  private volatile long baseSize;

  WriteGate(long initialSize) {
    baseSize = initialSize;
  }

  /**
   * Takes a stripe, if possible the one that this thread had before. If this throws, it holds none.
   */
  Stripe enter(@Nullable Stripe usual) {
    long hold = wantsFences ? Stripe.HELD : Stripe.HELD | Stripe.UNFENCED;
    Stripe first = usual != null ? usual : anyStripe();
    return first != null && tryEnter(first, hold) ? first : enterAny();
  }

  private @Nullable Stripe anyStripe() {
    Stripe[] seen = stripes;
    return seen.length == 0 ? null : seen[0];
  }

  private boolean tryEnter(Stripe stripe, long hold) {
    long free = stripe.word & Stripe.SHARE;
    if (!WORD.compareAndSet(stripe, free, free | hold)) {
      return false;
    }
    if (isClosed || hasUnfinished) {
      stripe.word = free;
      return false;
    }
    return true;
  }

  private Stripe enterAny() {
    for (long pauses = 0; ; ) {
      if (isClosed) {
        Backoff.pause(pauses++);
        continue;
      }
      finishRemovals();
      Stripe[] seen = stripes;
      boolean areAllHeld = true;
      for (Stripe stripe : seen) {
        if (!stripe.isHeld()) {
          if (tryEnter(stripe, Stripe.HELD)) {
            return stripe;
          }
          areAllHeld = false;
        }
      }
      if (areAllHeld) {
        Stripe[] more = Arrays.copyOf(seen, seen.length + 1);
        more[seen.length] = new Stripe();
        STRIPES.compareAndSet(this, seen, more);
      }
    }
  }

  /** Runs a removal within one stay in the gate. */
  void run(RangeRemoval removal) {
    OutOfLine.run(() -> runWithin(removal));
  }

  private void runWithin(RangeRemoval removal) {
    Stripe stripe = enterAny();
    try {
      OutOfLine.run(removal);
    } finally {
      if (removal.removed > 0 && !removal.isFinished) {
        removal.nextUnfinished = stripe.unfinished;
        stripe.unfinished = removal;
        hasUnfinished = true;
      }
      stripe.word = (stripe.word & Stripe.SHARE) - removal.removed * Stripe.ENTRY;
    }
  }

  /** Finishes the removals that an error stopped, if any. The caller is not within the gate. */
  void finishRemovals() {
    if (hasUnfinished) {
      whileClosed(NO_ACTION);
    }
  }

  /** Returns the size, which counts every write that has returned. */
  long size() {
    long size = baseSize;
    for (Stripe stripe : stripes) {
      size += shareOf(stripe);
    }
    return Math.max(0, size);
  }

  /**
   * Returns true only if there was an entry at some instant of this call. While the only stripe is
   * free, no write is under way and the size is exact.
   */
  boolean showsEntries() {
    Stripe[] seen = stripes;
    long word = seen.length == 1 ? seen[0].word : Stripe.HELD;
    boolean isExact = (word & Stripe.HELD) == 0 && stripes == seen && !hasUnfinished;
    return isExact && word + baseSize * Stripe.ENTRY > 0;
  }

  private long shareOf(Stripe stripe) {
    for (long pauses = 0; ; pauses++) {
      long word = stripe.word;
      if ((word & Stripe.UNFENCED) == 0) {
        return (word & Stripe.SHARE) / Stripe.ENTRY;
      }
      // A closed gate is asked for its size too, and sees the writers that it turns away.
      if (!wantsFences && !isClosed) {
        wantsFences = true;
      }
      Backoff.pause(pauses);
    }
  }

  /** Calls {@code action} with the exact size, while no writer is at work. */
  <T> T whileClosed(LongFunction<T> action) {
    return OutOfLine.get(() -> closeFor(action));
  }

  private <T> T closeFor(LongFunction<T> action) {
    for (long pauses = 0; isClosed || !CLOSED.compareAndSet(this, false, true); pauses++) {
      Backoff.pause(pauses);
    }
    try {
      drain();
      return OutOfLine.get(() -> action.apply(size()));
    } finally {
      isClosed = false;
    }
  }

  /** Waits for the writers within, none of which waits for the gate, and does what they left. */
  private void drain() {
    Stripe[] all = stripes;
    for (Stripe stripe : all) {
      for (long pauses = 0; stripe.isHeld(); pauses++) {
        Backoff.pause(pauses);
      }
    }
    if (hasUnfinished) {
      for (Stripe stripe : all) {
        finishRemovalsOf(stripe);
      }
      hasUnfinished = false;
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the thread that closed the gate gets here.
  private void finishRemovalsOf(Stripe stripe) {
    for (RangeRemoval removal = stripe.unfinished; removal != null; removal = stripe.unfinished) {
      removal.removed = 0;
      try {
        OutOfLine.run(removal);
      } finally {
        baseSize -= removal.removed;
      }
      stripe.unfinished = removal.nextUnfinished;
    }
  }

  private static VarHandle handle(Class<?> owner, String field, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(owner, field, type);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** The JVM lays out a superclass's fields first, which keeps the padding around the word. */
  @SuppressWarnings("unused")
  private static class Padding {
    private long p1, p2, p3, p4, p5, p6;
  }

  static class Word extends Padding {
    /** A share of the size, above two flags. Its holder can leave by assigning it, with no call. */
    volatile long word;
  }

  /** One word, alone in its cache line. */
  @SuppressWarnings("unused")
  static final class Stripe extends Word {
    private static final long HELD = 1;

    /** The holder will leave without a fence, so others may see this word after it has left. */
    private static final long UNFENCED = 2;

    static final long SHARE = ~(HELD | UNFENCED);

    /** What one entry adds to the share. */
    static final long ENTRY = 4;

    private long q1, q2, q3, q4, q5, q6, q7;
    private @Nullable RangeRemoval unfinished;

    /** Releases the stripe with a new share. If this throws, the stripe is still held. */
    void exit(long share) {
      if ((word & UNFENCED) == 0) {
        word = share;
      } else {
        WORD.setRelease(this, share);
      }
    }

    private boolean isHeld() {
      return (word & HELD) != 0;
    }
  }
}
