package io.masstree.persistence.commit;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a store's open transactions at their instants, and remembers which keys have been written
 * since. While there are none, it costs a writer two stores and a load.
 *
 * <p>A writer, who holds the commit lock, sets {@link #changing} and then looks for views. A new
 * view counts itself and then looks at that flag. So a view begins before a change, which then sees
 * it, or after. It never needs the commit lock, which is held during syncs.
 */
public final class Timeline {
  /** The most memory that the remembered keys take. */
  static final long MAX_HISTORY_BYTES = Math.min(32 << 20, Runtime.getRuntime().maxMemory() / 64);

  private static final int BYTES_PER_CHANGE = 96;
  private static final int SPINS = 200;
  private static final long PAUSE_NANOS = 20_000;

  /** A write that the views which began at {@code time} or before do not see. */
  private record Written(Write write, long time) {
    long bytes() {
      return (long) BYTES_PER_CHANGE + write.loggedLength();
    }
  }

  /** Writers set and clear it themselves, since a call might overflow the stack. */
  volatile boolean changing;

  private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();

  // The monitor guards changes to the rest.
  private volatile int views;
  private volatile boolean hasOutrunViews;
  private @Nullable ReadView oldest;
  private @Nullable ReadView newest;

  /** The start of the last view. */
  private long clock;

  private ArrayDeque<Written> history = new ArrayDeque<>(0);
  private long historyBytes;

  /** The time of the last write that had to be forgotten while a view might ask for it. */
  private long forgottenAt;

  /** Returns a view of this instant, which lasts until it is closed or its owner is garbage. */
  public ReadView open(Object owner) {
    boolean interrupted = false;
    try {
      for (int attempt = 0; ; attempt++) {
        ReadView view = changing ? null : tryOpen(owner);
        if (view != null) {
          return view;
        } else if (attempt < SPINS) {
          Thread.onSpinWait();
        } else {
          interrupted |= Threads.park(PAUSE_NANOS);
        }
      }
    } finally {
      Threads.restoreInterrupt(interrupted);
    }
  }

  private synchronized @Nullable ReadView tryOpen(Object owner) {
    ReadView view = new ReadView(owner, abandoned, clock + 1);
    views++;
    if (changing) {
      views--;
      return null;
    }
    clock++;
    view.isOpen = true;
    view.older = newest;
    if (newest == null) {
      oldest = view;
    } else {
      newest.newer = view;
    }
    newest = view;
    return view;
  }

  /** Ends a view. It is repeatable. */
  public void close(ReadView view) {
    view.stopReading();
    unlink(view);
  }

  private synchronized void unlink(ReadView view) {
    if (!view.isOpen) {
      return;
    }
    if (view.older == null) {
      oldest = view.newer;
    } else {
      view.older.newer = view.newer;
    }
    if (view.newer == null) {
      newest = view.older;
    } else {
      view.newer.older = view.older;
    }
    view.older = null;
    view.newer = null;
    view.isOpen = false;
    views--;
    while (!history.isEmpty() && (oldest == null || history.getFirst().time < oldest.start)) {
      historyBytes -= history.removeFirst().bytes();
    }
  }

  /** Ends the views of transactions that are garbage, and warns of those that stay open long. */
  public void sweep() {
    if (views == 0) {
      return;
    }
    for (Reference<?> lost = abandoned.poll(); lost != null; lost = abandoned.poll()) {
      ReadView view = (ReadView) lost;
      if (isOpen(view)) {
        close(view);
        warn(view, "was neither committed nor closed, and has been rolled back");
      }
    }
    for (ReadView view; hasOutrunViews && (view = nextOutrun()) != null; ) {
      warn(
          view,
          "is still open after very many writes. It keeps their old values in memory or on disk,"
              + " and will conflict if it writes and has read a map that has changed");
    }
  }

  private synchronized boolean isOpen(ReadView view) {
    return view.isOpen;
  }

  private synchronized @Nullable ReadView nextOutrun() {
    for (ReadView view = oldest; view != null && view.start <= forgottenAt; view = view.newer) {
      if (!view.wasReported) {
        view.wasReported = true;
        return view;
      }
    }
    hasOutrunViews = false;
    return null;
  }

  private static void warn(ReadView view, String what) {
    System.getLogger("io.masstree.persistence")
        .log(
            System.Logger.Level.WARNING,
            "A transaction that began on the thread '" + view.thread + "' " + what);
  }

  /** Keeps writes from the open views. The caller has set {@link #changing}. It is repeatable. */
  void beforeWrites(List<Write> writes) {
    if (views > 0) {
      MapSlot last = null;
      for (Write write : writes) {
        if (write.slot != last) {
          last = write.slot;
          preserve(last);
        }
      }
      remember(writes);
    }
  }

  /** Leaves a map's contents to the views that still share them, and gives the map a fork. */
  private void preserve(MapSlot slot) {
    Contents contents = slot.contents();
    if (keep(slot, contents)) {
      slot.publish(contents.fork());
    }
    slot.setChangedAt(clock);
  }

  private synchronized boolean keep(MapSlot slot, Contents contents) {
    boolean isShared = false;
    for (ReadView view = newest; view != null && view.start > slot.changedAt(); view = view.older) {
      isShared |= view.keep(slot, contents);
    }
    return isShared;
  }

  private synchronized void remember(List<Write> writes) {
    for (int i = 0; oldest != null && i < writes.size(); i++) {
      Written written = new Written(writes.get(i).footprint(), clock);
      history.addLast(written);
      historyBytes += written.bytes();
      while (historyBytes > MAX_HISTORY_BYTES && !history.isEmpty()) {
        long time = history.getFirst().time;
        hasOutrunViews |= time > forgottenAt;
        forgottenAt = time;
        historyBytes -= history.removeFirst().bytes();
      }
    }
  }

  /**
   * Runs a repeatable change of what some names stand for, which no open view will see. It needs
   * the commit lock.
   *
   * @param maps gives the map that has a name before the change, or null
   */
  public void rebind(
      Collection<String> names, Function<String, @Nullable MapSlot> maps, Runnable change) {
    boolean wasChanging = changing;
    changing = true;
    try {
      if (views > 0) {
        for (String name : names) {
          MapSlot slot = maps.apply(name);
          if (slot != null) {
            preserve(slot);
          }
          rebind(name, slot);
        }
      }
      change.run();
    } finally {
      changing = wasChanging;
    }
  }

  private synchronized void rebind(String name, @Nullable MapSlot former) {
    for (ReadView view = oldest; view != null; view = view.newer) {
      view.rebind(name, former);
    }
  }

  /** Returns why the reads of a view no longer hold, or null. It needs the commit lock. */
  synchronized @Nullable String conflictOf(ReadView view, Premises premises) {
    MapSlot changed = premises.anyReadMapChangedSince(view.start);
    if (changed == null) {
      return null;
    }
    if (forgottenAt >= view.start) {
      return "the map '%s' has changed, and too much has been written since to tell where"
          .formatted(changed.name());
    }
    for (Iterator<Written> each = history.descendingIterator(); each.hasNext(); ) {
      Written written = each.next();
      if (written.time < view.start) {
        break;
      }
      if (premises.areTouchedBy(written.write)) {
        return Premises.changed(written.write.slot);
      }
    }
    return null;
  }
}
