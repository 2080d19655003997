package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Turns;
import org.jspecify.annotations.Nullable;

/** The attempts at one transaction: how many there may be, and the pauses between them. */
public final class Attempts implements AutoCloseable {
  public static final int MAX = 50;

  /** After so many conflicts, chance has had its turn. */
  private static final int BEFORE_QUEUEING = 3;

  private static final long FIRST_PAUSE_NANOS = 20_000;
  private static final long MAX_PAUSE_NANOS = 10_000_000;

  private final Engine engine;
  private int failures;
  private long pauseNanos = FIRST_PAUSE_NANOS;

  /** The store's turns, while it is this transaction's. */
  private @Nullable Turns held;

  public Attempts(Engine engine) {
    this.engine = engine;
  }

  public boolean hasTurn() {
    return held != null;
  }

  /** Waits for the moment to try again after a conflict, or returns false if that was the last. */
  public boolean retryAfter(TransactionState failed) {
    if (++failures == MAX) {
      return false;
    }
    Turns turns = engine.writable().turns;
    if (held == null && failures >= BEFORE_QUEUEING && turns.enter()) {
      held = turns;
      pauseNanos = FIRST_PAUSE_NANOS;
      turns.favour(failed.premises());
      return true;
    }
    if (held != null) {
      held.favour(failed.premises());
    }
    Turns.backOff(pauseNanos);
    pauseNanos = Math.min(2 * pauseNanos, MAX_PAUSE_NANOS);
    return true;
  }

  @Override
  public void close() {
    Turns turns = held;
    held = null;
    if (turns != null) {
      turns.leave();
    }
  }
}
