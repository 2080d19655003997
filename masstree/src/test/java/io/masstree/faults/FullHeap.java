package io.masstree.faults;

/** A heap that is really full: each point leaves the operation more bytes of it. */
final class FullHeap implements Fault {
  private record Link(Link next, Object filler) {}

  private Link ballast;
  private boolean threw;

  @Override
  public boolean stops(Runnable operation, int point) {
    fill(1 << 10);
    fill(0);
    for (int i = 0; i < point * point * 8; i++) {
      ballast = ballast.next();
    }
    try {
      operation.run();
      threw = false;
    } catch (OutOfMemoryError e) {
      threw = true;
    } finally {
      ballast = null;
    }
    return threw;
  }

  private void fill(int bytes) {
    try {
      while (true) {
        ballast = new Link(ballast, bytes == 0 ? null : new byte[bytes]);
      }
    } catch (OutOfMemoryError expected) {
      // Not one more link fits.
    }
  }

  @Override
  public boolean isSpent() {
    return !threw;
  }

  @Override
  public String toString() {
    return "a full heap";
  }
}
