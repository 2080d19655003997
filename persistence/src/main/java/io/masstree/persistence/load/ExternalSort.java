package io.masstree.persistence.load;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/**
 * A stable merge sort within a memory budget. The caller fills one chunk while other threads sort
 * full ones and write them as runs. A run that continues the one before is joined to it.
 */
final class ExternalSort implements AutoCloseable {
  private static final int MOST_WORKERS = 4;
  private static final int LARGEST_CHUNK = 1 << 30;

  /** Stays well below the usual limit on open files. */
  private static final int MOST_RUNS_MERGED = 400;

  private record Spill(Chunk chunk, Task<RunWriter.Written> task) {}

  private final Scratch scratch;
  private final int workers;
  private final int chunkMemory;
  private final int fanIn;
  private final Deque<Spill> spills = new ArrayDeque<>();
  private final List<Run> runs = new ArrayList<>();
  private byte[] lastKeyInRuns = {};
  private Chunk chunk;

  ExternalSort(Scratch scratch, long memory) {
    this.scratch = scratch;
    this.workers = Math.min(Runtime.getRuntime().availableProcessors(), MOST_WORKERS);
    this.chunkMemory = (int) Math.min(memory / (workers + 1), LARGEST_CHUNK);
    long readers = (memory - chunkMemory) / RunReader.MEMORY;
    this.fanIn = (int) Math.max(2, Math.min(readers, MOST_RUNS_MERGED));
    this.chunk = Chunk.growing(chunkMemory);
  }

  /** Adds the current entry of {@code entry}. */
  void add(EntryStream entry) {
    while (!chunk.add(entry)) {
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

  /** Returns everything added, in order. The last chunk stays in memory. */
  EntryStream finish() {
    EntryStream newest = chunk.sorted();
    while (!spills.isEmpty()) {
      collectOldestSpill();
    }
    while (runs.size() > fanIn) {
      mergePass();
    }
    List<EntryStream> streams = readers(runs);
    streams.add(newest);
    return RunMerger.of(streams);
  }

  /** Waits for the threads, so that their files can be deleted. */
  @Override
  public void close() {
    spills.forEach(spill -> spill.task.await());
    spills.clear();
  }

  private void spill() {
    Chunk full = chunk;
    Supplier<RunWriter.Written> work = () -> RunWriter.write(full.sorted(), scratch);
    spills.add(new Spill(full, Task.start("masstree-load-sort", work)));
    chunk = spills.size() > workers ? collectOldestSpill() : Chunk.full(chunkMemory);
  }

  private Chunk collectOldestSpill() {
    Spill spill = spills.remove();
    addRun(spill.task.result());
    spill.chunk.clear();
    return spill.chunk;
  }

  /** Merges neighbours, which keeps the sort stable, and no more of them than it must. */
  private void mergePass() {
    for (int first = 0; runs.size() > fanIn && first + 1 < runs.size(); first++) {
      int count = Math.min(Math.min(fanIn, runs.size() - first), runs.size() - fanIn + 1);
      List<Run> group = runs.subList(first, first + count);
      try (EntryStream merged = RunMerger.of(readers(group))) {
        Run run = RunWriter.write(merged, scratch).run();
        group.clear();
        runs.add(first, run);
      }
    }
  }

  private List<EntryStream> readers(List<Run> group) {
    List<EntryStream> readers = new ArrayList<>();
    group.forEach(run -> readers.add(new RunReader(run, scratch)));
    return readers;
  }
}
