package io.masstree.persistence.commit;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A fair, reentrant lock that no error can leave held.
 *
 * <p>A stack overflow can come out of {@code ReentrantLock.lock} with the lock taken, or keep
 * {@code unlock} from starting. A monitor has neither fault, but is unfair, and pins a virtual
 * thread on JDK 21. Here the frame that takes the lock releases it, by a write to a field and with
 * no call. Waking the next thread can still fail, so waiters also look for themselves.
 */
public final class Mutex {
  private static final AtomicReferenceFieldUpdater<Mutex, @Nullable Thread> OWNER =
      AtomicReferenceFieldUpdater.newUpdater(Mutex.class, Thread.class, "owner");

  private static final class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean parked;
    @Nullable Waiter previous;
    @Nullable Waiter next;
  }

  private volatile @Nullable Thread owner;

  // The monitor guards changes to the list.
  private volatile @Nullable Waiter first;
  private @Nullable Waiter last;

  /** Runs a step under the lock. An interrupt does not end the wait, and is kept. */
  public void run(Runnable step) {
    hold(step, false);
  }

  /** Like {@link #run}, for a step with a result. */
  public <T> T call(Supplier<T> step) {
    Result<T> result = new Result<>(step);
    hold(result, false);
    return result.get();
  }

  /** Like {@link #run}, but ahead of the waiters if the lock is free. */
  void runOutOfTurn(Runnable step) {
    hold(step, true);
  }

  private void hold(Runnable step, boolean outOfTurn) {
    Thread self = Thread.currentThread();
    if (owner == self) {
      step.run();
      return;
    }
    try {
      if ((!outOfTurn && first != null) || !OWNER.compareAndSet(this, null, self)) {
        awaitTurn();
      }
      step.run();
    } finally {
      if (owner == self) {
        owner = null;
      }
      Waiter next = first;
      if (next != null && next.parked) {
        next.parked = false;
        try {
          LockSupport.unpark(next.thread);
        } catch (VirtualMachineError leftToItsSecondLook) {
          // The step's own outcome is what the caller must learn.
        }
      }
    }
  }

  private void awaitTurn() {
    Waiter self = new Waiter();
    boolean interrupted = false;
    synchronized (this) {
      self.previous = last;
      if (last == null) {
        first = self;
      } else {
        last.next = self;
      }
      last = self;
    }
    try {
      while (first != self || !OWNER.compareAndSet(this, null, self.thread)) {
        if (self.parked) {
          interrupted |= Threads.park(Threads.SECOND_LOOK_NANOS);
        } else {
          self.parked = true; // One more attempt follows, as the owner may have missed this.
        }
      }
    } finally {
      synchronized (this) {
        if (self.previous == null) {
          first = self.next;
        } else {
          self.previous.next = self.next;
        }
        if (self.next == null) {
          last = self.previous;
        } else {
          self.next.previous = self.previous;
        }
      }
      Threads.restoreInterrupt(interrupted);
    }
  }
}
