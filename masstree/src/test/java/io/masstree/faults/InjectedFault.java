package io.masstree.faults;

/** Errors thrown from the hooks that {@link FaultyClassLoader} puts into the tree's code. */
public enum InjectedFault implements Fault {
  /** As when a step is interpreted and those around it are compiled, so need less stack. */
  ONE_OVERFLOW,

  /** Every later call fails too, even in a handler. No real stack is as hostile. */
  LASTING_OVERFLOW,

  /** Every later allocation fails too. */
  FULL_HEAP;

  private static InjectedFault armed;
  private static int pointsLeft;

  /** The hook before each call. */
  public static void beforeCall() {
    if ((armed == ONE_OVERFLOW && --pointsLeft == -1)
        || (armed == LASTING_OVERFLOW && --pointsLeft < 0)) {
      throw new StackOverflowError();
    }
  }

  /** The hook before each allocation, and each call of the JDK that makes one. */
  public static void beforeAllocation() {
    if (armed == FULL_HEAP && --pointsLeft < 0) {
      throw new OutOfMemoryError();
    }
  }

  @Override
  public boolean stops(Runnable operation, int point) {
    arm(this, point);
    try {
      operation.run();
      return false;
    } catch (StackOverflowError | OutOfMemoryError e) {
      return true;
    } finally {
      arm(null, pointsLeft);
    }
  }

  private static void arm(InjectedFault fault, int points) {
    armed = fault;
    pointsLeft = points;
  }

  @Override
  public boolean isSpent() {
    return pointsLeft >= 0;
  }
}
