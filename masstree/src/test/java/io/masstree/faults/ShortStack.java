package io.masstree.faults;

import java.util.concurrent.FutureTask;

/** A real stack overflow: each point leaves the operation about one more word of stack. */
final class ShortStack implements Fault {
  /** A wide frame has one more local than a narrow one, so this many fill the steps between. */
  private static final int PADDINGS = 12;

  /** Errors that the tree absorbs do not show, so the sweep goes on for this many calm points. */
  private static final int CALM_POINTS = 20 * PADDINGS;

  private static final int STACK_BYTES = 192 << 10;

  private final int stride;
  private Runnable operation;
  private int lowestFrame;
  private int frames;
  private int calmPoints;

  /** Makes a fault that tries one point in {@code stride}. */
  ShortStack(int stride) {
    this.stride = stride;
  }

  /** Runs work on a thread whose stack is quick to fill. */
  static void onSmallThread(Runnable work) throws Exception {
    FutureTask<Void> task = new FutureTask<>(work, null);
    new Thread(null, task, "short stack", STACK_BYTES).start();
    task.get();
  }

  @Override
  public boolean stops(Runnable operation, int point) {
    if (point == 0) {
      overflows(() -> {}, Integer.MAX_VALUE, 0);
      frames = Integer.MAX_VALUE - lowestFrame;
    }
    int words = point * stride;
    boolean threw = overflows(operation, frames - words / PADDINGS, PADDINGS - words % PADDINGS);
    calmPoints = threw ? 0 : calmPoints + stride;
    return threw;
  }

  private boolean overflows(Runnable operation, int depth, int wideFrames) {
    this.operation = operation;
    try {
      wide(depth, wideFrames);
      return false;
    } catch (StackOverflowError e) {
      return true;
    }
  }

  private void wide(int depth, int wideFrames) {
    if (wideFrames > 0) {
      wide(depth - 1, wideFrames - 1);
    } else {
      narrow(depth);
    }
  }

  private void narrow(int depth) {
    lowestFrame = depth;
    if (depth > 0) {
      narrow(depth - 1);
    } else {
      operation.run();
    }
  }

  @Override
  public boolean isSpent() {
    return calmPoints >= CALM_POINTS;
  }

  @Override
  public String toString() {
    return "a stack overflow";
  }
}
