package io.masstree.persistence.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/**
 * A stable merge sort within a memory budget. The caller fills one batch while other threads sort
 * full ones and write them as runs. A run that continues the one before is joined to it.
 */
final class ExternalSort implements AutoCloseable {
  private static final int MOST_WORKERS = 4;
  private static final int LARGEST_BATCH = 1 << 30;

  /** Stays well below the usual limit on open files. */
  private static final int MOST_RUNS_MERGED = 400;

  private record Spill(Batch batch, Task<RunWriter.Written> task) {}

  private final Scratch scratch;
  private final int workers;
  private final int batchMemory;
  private final int fanIn;
  private final Deque<Spill> spills = new ArrayDeque<>();
  private final List<Run> runs = new ArrayList<>();
  private byte[] lastKeyInRuns = {};
  private Batch batch;

  ExternalSort(Scratch scratch, long memory) {
    this.scratch = scratch;
    this.workers = Math.min(Runtime.getRuntime().availableProcessors(), MOST_WORKERS);
    this.batchMemory = (int) Math.min(memory / (workers + 1), LARGEST_BATCH);
    long readers = (memory - batchMemory) / RunReader.MEMORY;
    this.fanIn = (int) Math.max(2, Math.min(readers, MOST_RUNS_MERGED));
    this.batch = Batch.growing(batchMemory);
  }

  /** Adds the current entry of {@code entry}. */
  void add(Entries entry) {
    while (!batch.add(entry)) {
      spill();
    }
  }

  /** Adds a run, whose entries arrived before all that are not yet in runs. */
  void addRun(RunWriter.Written written) {
    int last = runs.size() - 1;
    if (last >= 0 && Arrays.compareUnsigned(lastKeyInRuns, written.firstKey()) <= 0) {
      runs.set(last, runs.get(last).followedBy(written.run()));
    } else {
      runs.add(written.run());
    }
    lastKeyInRuns = written.lastKey();
  }

  /** Returns everything added, in order. The last batch stays in memory. */
  Entries finish() {
    Entries newest = batch.sorted();
    while (!spills.isEmpty()) {
      collectOldestSpill();
    }
    while (runs.size() > fanIn) {
      mergePass();
    }
    List<Entries> streams = readers(runs);
    streams.add(newest);
    return Merger.of(streams);
  }

  /** Waits for the threads, so that their files can be deleted. */
  @Override
  public void close() {
    spills.forEach(spill -> spill.task.await());
    spills.clear();
  }

  private void spill() {
    Batch full = batch;
    Supplier<RunWriter.Written> work = () -> RunWriter.write(full.sorted(), scratch);
    spills.add(new Spill(full, Task.start("masstree-load-sort", work)));
    batch = spills.size() > workers ? collectOldestSpill() : Batch.full(batchMemory);
  }

  private Batch collectOldestSpill() {
    Spill spill = spills.remove();
    addRun(spill.task.result());
    spill.batch.clear();
    return spill.batch;
  }

  /** Merges neighbours, which keeps the sort stable, and no more of them than it must. */
  private void mergePass() {
    for (int first = 0; runs.size() > fanIn && first + 1 < runs.size(); first++) {
      int count = Math.min(Math.min(fanIn, runs.size() - first), runs.size() - fanIn + 1);
      List<Run> group = runs.subList(first, first + count);
      try (Entries merged = Merger.of(readers(group))) {
        Run run = RunWriter.write(merged, scratch).run();
        group.clear();
        runs.add(first, run);
      }
    }
  }

  private List<Entries> readers(List<Run> group) {
    List<Entries> readers = new ArrayList<>();
    group.forEach(run -> readers.add(new RunReader(run, scratch)));
    return readers;
  }
}
