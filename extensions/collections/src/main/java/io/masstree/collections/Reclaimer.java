package io.masstree.collections;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreMetrics;
import java.lang.ref.WeakReference;
import java.time.InstantSource;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sweeps one expiring map in the background, until the map is closed, dropped or garbage.
 *
 * <p>Once a second it starts a sweep, if a deadline has come or something was written since the
 * last one began. All maps share a thread, which ends when there are none.
 */
final class Reclaimer implements Runnable {
  private static final long IDLE_NANOS = SECONDS.toNanos(1);

  /** After a step that found little, it rests this many times as long as the step took. */
  private static final int REST_PER_WORK = 19;

  private static final ScheduledThreadPoolExecutor THREAD = newExecutor();

  /** A map of a store has one reclaimer, however often it is opened. */
  private static final Map<Object, Reclaimer> RUNNING = new ConcurrentHashMap<>();

  private final Object identity;
  private volatile Target target;
  private @Nullable Sweep sweep;
  private long writesSeen = -1;

  /**
   * A map to sweep.
   *
   * @param backing gives null once the map is garbage
   * @param writes grows with every write
   */
  private record Target(
      Supplier<@Nullable Backing> backing, InstantSource clock, LongSupplier writes) {}

  private record NamedMap(Store store, String name) {}

  private Reclaimer(Object identity, Target target) {
    this.identity = identity;
    this.target = target;
  }

  /**
   * Starts to sweep a map, unless it is read-only or borrowed.
   *
   * @param writes counts the writes of the collection, which are all those of a map of its own
   */
  static void watch(Backing backing, InstantSource clock, LongSupplier writes) {
    Store store = backing.store();
    if (backing.map().isReadOnly()) {
      return;
    } else if (store != null && backing.map() instanceof StoreMap map) {
      start(new NamedMap(store, map.name()), new Target(() -> backing, clock, () -> writes(store)));
    } else if (backing.isOwn()) {
      start(new Object(), new Target(new WeakReference<>(backing)::get, clock, writes));
    }
  }

  /** A bulk load or a renaming is no commit, but it writes to the files. */
  private static long writes(Store store) {
    StoreMetrics metrics = store.metrics();
    return metrics.commits() + metrics.bytesWritten();
  }

  private static void start(Object identity, Target target) {
    RUNNING.compute(
        identity,
        (key, running) -> {
          Reclaimer reclaimer = running != null ? running : new Reclaimer(key, target);
          reclaimer.target = target;
          if (running == null) {
            reclaimer.runAfter(IDLE_NANOS);
          }
          return reclaimer;
        });
  }

  @Override
  public void run() {
    Target current = target;
    long rest = IDLE_NANOS;
    boolean goesOn = true;
    try {
      Backing backing = current.backing().get();
      if (backing == null) {
        goesOn = !stop(current);
      } else {
        rest = work(backing, current);
      }
    } catch (IllegalStateException closed) {
      goesOn = !stop(current);
    } catch (RuntimeException failure) {
      goesOn = !stop(current);
      System.getLogger(Reclaimer.class.getPackageName())
          .log(System.Logger.Level.WARNING, "Expired entries are no longer reclaimed", failure);
    } finally {
      if (goesOn) {
        runAfter(rest); // Also after an error, such as a full heap.
      }
    }
  }

  /** Takes a step if one is due, and returns how long to rest. */
  private long work(Backing backing, Target current) {
    long now = current.clock().millis();
    if (sweep == null || sweep.isFinished()) {
      backing.checkOpen();
      long writes = current.writes().getAsLong();
      if (sweep != null && writes == writesSeen && now < sweep.earliest()) {
        return IDLE_NANOS;
      }
      sweep = new Sweep();
      writesSeen = writes;
    }
    long start = System.nanoTime();
    boolean paid = sweep.step(backing, now);
    if (sweep.isFinished()) {
      return IDLE_NANOS;
    }
    return paid ? 0 : Math.min(IDLE_NANOS, (System.nanoTime() - start) * REST_PER_WORK);
  }

  /** Returns whether this has stopped, or false if the name has been opened again meanwhile. */
  @SuppressWarnings("ReferenceEquality")
  private boolean stop(Target ended) {
    sweep = null;
    return RUNNING.computeIfPresent(identity, (key, self) -> target == ended ? null : self) == null;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task handles its own failures.
  private void runAfter(long nanos) {
    THREAD.schedule(this, nanos, NANOSECONDS);
  }

  private static ScheduledThreadPoolExecutor newExecutor() {
    ScheduledThreadPoolExecutor executor =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(null, task, "masstree-expiry", 0, false);
              thread.setContextClassLoader(null);
              thread.setDaemon(true);
              return thread;
            });
    executor.setKeepAliveTime(2 * IDLE_NANOS, NANOSECONDS);
    executor.allowCoreThreadTimeOut(true);
    return executor;
  }
}
