package io.masstree.persistence.engine;

import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.commit.Alarm;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.commit.Pacer;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Draft;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.page.MovedTrees;
import io.masstree.persistence.page.SparseFiles;
import io.masstree.persistence.stratum.Merge;
import io.masstree.persistence.stratum.MergePlanner;
import io.masstree.persistence.stratum.Rewrite;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/**
 * The work that keeps a store's files in shape: merges of strata, the emptying of sparse files, and
 * compaction. Each job writes a draft beside the checkpoints, and takes their lock only to commit.
 *
 * <p>There is one job at a time. A long one does the small merges that fall due above it between
 * two of its own nodes, so that stacks stay short meanwhile.
 */
final class Merger {
  /** Writers are slowed once a map has this many strata in due merges, and most at twice that. */
  private static final int TOLERATED_BACKLOG = 16;

  /** A job is put off only for one this many times as small, which bounds their nesting. */
  private static final int NESTING_RATIO = 4;

  /** Ends a job in the background, since the store closes or a compaction waits. */
  private static final class GivingWay extends RuntimeException {
    private static final long serialVersionUID = 1L;

    GivingWay() {
      super(null, null, false, false);
    }
  }

  private final Engine store;
  private final Checkpointer checkpointer;
  private final Pacer pacer;
  private final Tuning tuning;
  private final Idleness idleness;
  private final Alarm alarm;

  /** Held for a job, and taken before the checkpoint lock. */
  private final Mutex turn = new Mutex();

  /** The strata that running jobs read. Only the holder of the turn replaces it. */
  private volatile Set<Long> claimed = Set.of();

  /** How many callers hold the turn or wait for it. */
  private final AtomicInteger callersInTurn = new AtomicInteger();

  private volatile boolean isStopped;
  private volatile long lastCheckpoint;
  private volatile boolean hasNewStrata;

  /** The checkpoint at which emptying files gained nothing, so that it waits for the next. */
  private volatile long futileAt;

  /** Whether the running job is the background's. The turn guards it. */
  private boolean mayGiveWay;

  Merger(Engine store, Checkpointer checkpointer, Pacer pacer, Tuning tuning, Idleness idleness) {
    this.store = store;
    this.checkpointer = checkpointer;
    this.pacer = pacer;
    this.tuning = tuning;
    this.idleness = idleness;
    this.lastCheckpoint = store.maps.checkpoint().number();
    this.alarm = new Alarm(store.resources.merges(), store.health, this::workInBackground);
  }

  /** Looks at what a checkpoint has saved, if anything. The caller has let go of its lock. */
  void afterCheckpoint() {
    long number = store.maps.checkpoint().number();
    if (number == lastCheckpoint) {
      return;
    }
    lastCheckpoint = number;
    if (tuning.mergesInBackground()) {
      idleness.end();
      hasNewStrata = true;
      pace();
      ringIfAnyWork(0);
    } else {
      work(MergePlanner.BUSY, Long.MAX_VALUE);
    }
  }

  /** Leaves a short-lived process in peace, and else takes up what the last one left. */
  void afterOpening() {
    if (tuning.mergesInBackground()) {
      ringIfAnyWork(Idleness.LOOK_NANOS);
    }
  }

  private void ringIfAnyWork(long nanos) {
    Catalog catalog = store.maps.checkpoint().catalog();
    if (!planner(catalog).plan(Set.of(), Long.MAX_VALUE, Long.MAX_VALUE).isEmpty()
        || !sparseFiles(catalog, true, Long.MAX_VALUE).isEmpty()
        || (catalog.files().containsKey(DataFile.PAGE_FILE) && !catalog.reachesPageFile())
        || store.pages.closeUnusedFiles()) {
      alarm.ringWithin(nanos);
    }
  }

  /** Takes one step and waits for no compaction, as other stores need the thread too. */
  private void workInBackground() {
    boolean hasWorked = false;
    try {
      hasWorked = callersInTurn.get() == 0 && turn.call(this::stepInBackground);
    } catch (GivingWay e) {
      // Its draft is gone, and the work is still due.
    }
    store.health.checkNotFailed();
    if (hasWorked) {
      alarm.ringWithin(0);
    } else {
      ringIfAnyWork(Idleness.LOOK_NANOS);
    }
  }

  private boolean stepInBackground() {
    mayGiveWay = true;
    store.versions.sweep();
    return !mustGiveWay() && step(idleness.allowance(), Long.MAX_VALUE) > 0;
  }

  /** Does the work that is due on the caller's thread, until it has written about so much. */
  void work(long allowance, long budget) {
    inTurn(
        () -> {
          long left = budget;
          for (long cost = 1; cost > 0 && left > 0; left -= cost) {
            cost = step(allowance, left);
          }
        });
  }

  /**
   * Does what a closing store owes the next writer, who may be just as short-lived: the work that
   * fits a budget, or all that is due if writers would be slowed for it.
   */
  void catchUp(long budget) {
    boolean isBehind =
        planner(store.maps.checkpoint().catalog()).backlog(Set.of()) >= TOLERATED_BACKLOG;
    work(MergePlanner.BUSY, isBehind ? Long.MAX_VALUE : budget);
  }

  /** Merges all that is worth it, and copies every tree. The caller keeps bulk loads out. */
  void compact() {
    inTurn(
        () -> {
          // A merge can make another due, but writers must not keep this going.
          merge(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);
          merge(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);
          moveTrees(Long.MAX_VALUE, true, draft -> MovedTrees.copy(draft.base(), draft.trees()));
          freePageFile();
        });
    // Readers and cursors may still hold the old pages and files.
    if (tuning.mergesInBackground()) {
      ringIfAnyWork(Idleness.LOOK_NANOS);
    }
  }

  private void inTurn(Runnable jobs) {
    callersInTurn.incrementAndGet();
    try {
      turn.run(
          () -> {
            mayGiveWay = false;
            store.health.guard(jobs);
          });
    } finally {
      callersInTurn.decrementAndGet();
    }
  }

  /** Ends the work in the background, and abandons what of it is not committed. */
  void stop() {
    isStopped = true;
    alarm.stop();
  }

  /** Does some of the work that is due, and returns about how many bytes that wrote, or 0. */
  private long step(long allowance, long maxCost) {
    long cost = merge(allowance, maxCost, Math.min(maxCost, tuning.fileBytes()));
    return cost + emptySparseFiles(allowance != MergePlanner.BUSY, maxCost - cost) + freePageFile();
  }

  /** Does the cheapest of the merges that are due, as one job of about {@code enough} bytes. */
  private long merge(long allowance, long maxCost, long enough) {
    Set<Long> outer = claimed;
    try (Draft draft = store.pages.draft()) {
      List<Merge> due = planner(draft.base().catalog()).plan(outer, allowance, maxCost);

      due.sort(Comparator.comparingLong(Merge::cost));
      List<Merge> chosen = new ArrayList<>();
      Set<Long> all = new HashSet<>(outer);
      long cost = 0;
      for (Merge merge : due) {
        if (chosen.isEmpty() || merge.cost() <= enough - cost) {
          chosen.add(merge);
          cost += merge.cost();
          merge.strata().forEach(stratum -> all.add(stratum.id));
        }
      }
      if (!chosen.isEmpty()) {
        claimed = all;
        interleave(draft, cost);
        store.meters.merge(() -> checkpointer.commit(draft, draft.stacks().merge(chosen), false));
      }
      return cost;
    } finally {
      claimed = outer;
      pace();
    }
  }

  private long emptySparseFiles(boolean isIdle, long maxCost) {
    Catalog catalog = store.maps.checkpoint().catalog();
    NavigableSet<Integer> files = sparseFiles(catalog, isIdle, maxCost);
    long cost = 0;
    for (int file : files) {
      cost += Objects.requireNonNull(catalog.files().get(file)).liveBytes();
    }
    if (files.isEmpty()
        || !moveTrees(
            cost, false, draft -> MovedTrees.relocate(draft.base(), files, draft.trees()))) {
      return 0;
    }
    Catalog after = store.maps.checkpoint().catalog();
    if (!SparseFiles.hasGained(catalog, after)) {
      futileAt = catalog.counters().checkpoint();
    }
    return cost;
  }

  /** Runs a job that reads every tree, unless a bulk load is running. Returns whether it did. */
  private boolean moveTrees(long cost, boolean isCheckpoint, Function<Draft, Rewrite> job) {
    try {
      checkpointer.lock.run(() -> checkpointer.basesAreClaimed = !checkpointer.isLoading);
      if (!checkpointer.basesAreClaimed) {
        return false;
      }
      try (Draft draft = store.pages.draft()) {
        claimed = Set.copyOf(draft.base().catalog().strata().keySet());
        interleave(draft, cost);
        store.meters.merge(() -> checkpointer.commit(draft, job.apply(draft), isCheckpoint));
      }
      return true;
    } finally {
      claimed = Set.of();
      checkpointer.basesAreClaimed = false;
    }
  }

  private int freePageFile() {
    if (!store.pages.canFreePageFile()) {
      return 0;
    }
    try (Draft draft = store.pages.draft()) {
      checkpointer.commit(draft, MovedTrees.none(), false);
    }
    return 1;
  }

  private void interleave(Draft draft, long cost) {
    long maxCost = cost / NESTING_RATIO;
    draft
        .trees()
        .betweenNodes(
            () -> {
              if (mustGiveWay()) {
                throw new GivingWay();
              }
              if (hasNewStrata) {
                hasNewStrata = false;
                merge(MergePlanner.BUSY, maxCost, maxCost);
              }
            });
  }

  private boolean mustGiveWay() {
    return mayGiveWay && (callersInTurn.get() > 0 || isStopped);
  }

  private void pace() {
    int backlog = planner(store.maps.checkpoint().catalog()).backlog(claimed);
    store.meters.setMergeBacklog(backlog);
    pacer.setBacklog((double) (backlog - TOLERATED_BACKLOG) / TOLERATED_BACKLOG);
  }

  private MergePlanner planner(Catalog catalog) {
    List<MergePlanner.Member> maps = new ArrayList<>();
    for (MapEntry map : catalog.maps().values()) {
      maps.add(new MergePlanner.Member(map.family(), map.roots()));
    }
    return new MergePlanner(maps, tuning.slack(), !checkpointer.basesAreClaimed);
  }

  private NavigableSet<Integer> sparseFiles(Catalog catalog, boolean isIdle, long maxCost) {
    long fileBytes = store.pages.options().fileBytesAt(catalog.liveBytes());
    return catalog.counters().checkpoint() == futileAt
        ? new TreeSet<>()
        : SparseFiles.choose(catalog, fileBytes, isIdle, maxCost);
  }
}
