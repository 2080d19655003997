package io.masstree.bordernode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The version word of optimistic lock coupling: a lock bit, an obsolete bit and a counter.
 *
 * <p>A reader takes a {@linkplain #stableVersion stable version}, reads, and acts on what it read
 * only if the node {@linkplain #isStill is still} at that version. A writer turns the version that
 * it read into the lock, so it too knows that nothing changed in between.
 *
 * <p>Any call may overflow the stack, even one to unlock. So only this package takes locks, in
 * {@link BorderNode#tryWrite} and {@link Replacement}, which can release them by assigning the
 * word.
 */
public abstract class Versioned {
  private static final int LOCKED = 1;
  static final int OBSOLETE = 2;
  static final int STEP = 4;

  /** The version of a node that was never locked. */
  public static final int FIRST_VERSION = 0;

  private static final VarHandle VERSION = versionHandle();

  volatile int version;

  /** Waits out a writer, and returns the version. */
  public final int stableVersion() {
    Visits.record();
    int seen = version;
    return (seen & LOCKED) == 0 ? seen : awaitUnlock();
  }

  /** Like {@link #stableVersion}, but is no {@linkplain Visits visit} of a search. */
  public final int awaitUnlock() {
    for (long pauses = 0; ; pauses++) {
      int seen = version;
      if ((seen & LOCKED) == 0) {
        return seen;
      }
      Backoff.pause(pauses);
    }
  }

  /** Returns the version that a write leaves, if it locked the node at {@code seen}. */
  public static int after(int seen) {
    return seen + STEP;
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

  /** Locks the node if it is still at version {@code seen}. If this throws, it holds no lock. */
  final boolean tryLock(int seen) {
    if (!VERSION.compareAndSet(this, seen, seen | LOCKED)) {
      return false;
    }
    try {
      // No change may become visible before the lock does.
      VarHandle.storeStoreFence();
    } catch (StackOverflowError e) {
      version = seen;
      throw e;
    }
    return true;
  }

  /** Unlocks the node at version {@code next}, without the full fence of an assignment. */
  final void unlock(int next) {
    VERSION.setRelease(this, next);
  }

  private static VarHandle versionHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(Versioned.class, "version", int.class);
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }
}
