package io.masstree.faults;

/** A way to make an operation fail, at one point after another. */
interface Fault {
  /**
   * Runs {@code operation}, and returns whether it threw a stack overflow or ran out of heap.
   *
   * @param point 0 to strike at once, and more to let the operation get further
   */
  boolean stops(Runnable operation, int point);

  /** Returns whether the last operation ran undisturbed, so that no later point is left to try. */
  boolean isSpent();
}
