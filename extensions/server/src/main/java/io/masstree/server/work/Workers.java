package io.masstree.server.work;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.Transaction;
import io.masstree.server.command.Access;
import io.masstree.server.command.Maps;
import io.masstree.server.command.Step;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides where steps run: on their event loop, on a thread that reads, or on the writer. */
public final class Workers implements AutoCloseable {
  /** More than there are cores, since most of them may be waiting for pages. */
  private static final int READERS = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());

  private final Store store;
  private final boolean isResident;
  private final Writer writer;
  private final ExecutorService readers =
      Executors.newFixedThreadPool(READERS, task -> new Thread(task, "masstree-server-reader"));

  /** Starts the threads. */
  public Workers(Store store) {
    this.store = store;
    this.isResident = store.options().mode() == StoreOptions.Mode.RESIDENT;
    this.writer = new Writer(store);
    writer.start();
  }

  /** Returns whether a step is quick and never waits, so that an event loop may run it. */
  public boolean isQuick(Step step) {
    return step.access() == Access.NONE || (isResident && step.access() == Access.LOOKUP);
  }

  /**
   * Returns the first steps, as far as they can be one job. Lookups between writes go with those,
   * or a pipeline that mixes the two would need a sync for each write.
   */
  public static List<Step> nextJob(Collection<Step> waiting) {
    List<Step> steps = new ArrayList<>(waiting.size());
    Access end = waiting.iterator().next().access() == Access.WRITE ? Access.WALK : Access.WRITE;
    for (Step step : waiting) {
      if (step.access() == end) {
        break;
      }
      steps.add(step);
    }
    return steps;
  }

  /** Starts a job that has the steps of {@link #nextJob}. */
  public void submit(Job job) {
    if (job.steps().get(0).access() == Access.WRITE) {
      writer.submit(job);
    } else {
      readers.execute(() -> job.finish(read(job)));
    }
  }

  private @Nullable Throwable read(Job job) {
    try (Transaction instant = readsSeveralKeys(job) ? store.transaction() : null) {
      job.run(new Maps(store, instant));
      return null;
    } catch (RuntimeException | Error failure) {
      return failure;
    }
  }

  private static boolean readsSeveralKeys(Job job) {
    for (Step step : job.steps()) {
      if (step.access() == Access.LOOKUPS || step.access() == Access.WALK) {
        return true;
      }
    }
    return false;
  }

  /** Finishes the jobs that have been submitted. An interrupt neither stops that nor is lost. */
  @Override
  public void close() {
    readers.shutdown();
    boolean wasInterrupted = false;
    for (boolean hasEnded = false; !hasEnded; ) {
      try {
        writer.stop();
        hasEnded = readers.awaitTermination(1, TimeUnit.DAYS);
      } catch (InterruptedException e) {
        wasInterrupted = true;
      }
    }
    if (wasInterrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
