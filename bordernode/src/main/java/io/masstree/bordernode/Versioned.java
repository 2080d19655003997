package io.masstree.bordernode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The version word of optimistic lock coupling: a lock bit, an obsolete bit and a counter.
 *
 * <p>A reader takes a {@linkplain #stableVersion stable version}, reads, and acts on what it read
 * only if the node {@linkplain #isStill is still} at that version. A writer turns the version that
 * it read into the lock, so it too knows that nothing changed in between.
 */
public abstract class Versioned {
  private static final int LOCKED = 1;
  private static final int OBSOLETE = 2;
  private static final int STEP = 4;

  /** The version of a node that was never locked. */
  public static final int FIRST_VERSION = 0;

  /** After this many spins the lock's holder is probably off its core, and needs ours. */
  private static final int SPINS_BEFORE_YIELD = 128;

  private static final VarHandle VERSION = versionHandle();

  private volatile int version;

  /** Waits out a writer, and returns the version. */
  public final int stableVersion() {
    Visits.record();
    int seen = version;
    return (seen & LOCKED) == 0 ? seen : awaitUnlock();
  }

  private int awaitUnlock() {
    for (int spins = 0; ; spins++) {
      int seen = version;
      if ((seen & LOCKED) == 0) {
        return seen;
      }
      pause(spins);
    }
  }

  /** Waits a moment for another thread, having waited {@code spins} times already. */
  @SuppressWarnings("ThreadPriorityCheck") // Yielding lets a descheduled holder finish.
  public static void pause(int spins) {
    if (spins < SPINS_BEFORE_YIELD) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  /** Returns whether everything read since {@code seen} was taken is consistent. */
  public final boolean isStill(int seen) {
    VarHandle.acquireFence();
    return version == seen;
  }

  /** Returns whether some tree had dropped the node at version {@code seen}. */
  public static boolean isObsolete(int seen) {
    return (seen & OBSOLETE) != 0;
  }

  /** Returns whether some tree has dropped this node. Others may still share it. */
  public final boolean isObsolete() {
    return isObsolete(version);
  }

  /** Returns whether a writer holds this node. */
  public final boolean isLocked() {
    return (version & LOCKED) != 0;
  }

  /** Locks the node if it is still at version {@code seen}. */
  public final boolean tryLock(int seen) {
    boolean locked = VERSION.compareAndSet(this, seen, seen | LOCKED);
    // No change may become visible before the lock does.
    VarHandle.storeStoreFence();
    return locked;
  }

  /** Locks the node at whatever version, unless a writer holds it. */
  public final boolean tryLock() {
    return tryLock(version & ~LOCKED);
  }

  /** Unlocks the node, and returns its new version. */
  public final int unlock() {
    int next = (version & ~LOCKED) + STEP;
    VERSION.setRelease(this, next);
    return next;
  }

  /** Marks this locked node as dropped from a tree. */
  public final void markObsolete() {
    VERSION.setVolatile(this, version | OBSOLETE);
  }

  private static VarHandle versionHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(Versioned.class, "version", int.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }
}
