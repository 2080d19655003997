package io.masstree.persistence.monitor;

import io.masstree.persistence.StoreMetrics;
import io.masstree.persistence.io.DiskFile;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import jdk.jfr.Threshold;
import jdk.jfr.Timespan;
import org.jspecify.annotations.Nullable;

/** The events that stores give the flight recorder. Only {@link Flight} may let it be loaded. */
final class FlightEvents {
  private static final Runnable SAMPLE = FlightEvents::sample;

  private FlightEvents() {}

  @Category("Masstree")
  @StackTrace(false)
  abstract static class StoreEvent extends Event {
    @Label("Store")
    protected @Nullable String store;
  }

  @Name("io.masstree.Sync")
  @Label("Sync of a File")
  @Threshold("10 ms")
  static final class SyncEvent extends StoreEvent {
    @Label("File")
    @Nullable String file;
  }

  @Name("io.masstree.Stall")
  @Label("Writer Held Up")
  @Threshold("10 ms")
  @StackTrace(true)
  static final class StallEvent extends StoreEvent {}

  @Name("io.masstree.Checkpoint")
  @Label("Checkpoint")
  static final class CheckpointEvent extends StoreEvent {}

  @Name("io.masstree.Merge")
  @Label("Merge")
  static final class MergeEvent extends StoreEvent {}

  @Name("io.masstree.Metrics")
  @Label("Store Metrics")
  @Period("1 s")
  static final class MetricsEvent extends StoreEvent {
    long commits;
    long syncs;
    @Timespan long syncNanos;
    @Timespan long longestSyncNanos;
    long stalls;
    @Timespan long stallNanos;
    long cacheHits;
    long cacheMisses;
    @DataAmount long cachedBytes;
    @DataAmount long bytesRead;
    @DataAmount long bytesWritten;
    long checkpoints;
    long merges;
    long mergeBacklog;
  }

  /** Also initialises every event's class, so that no error can strike that within a commit. */
  static void startSampling() {
    List.of(SyncEvent.class, StallEvent.class, CheckpointEvent.class, MergeEvent.class)
        .forEach(FlightRecorder::register);
    FlightRecorder.addPeriodicEvent(MetricsEvent.class, SAMPLE);
  }

  static void stopSampling() {
    FlightRecorder.removePeriodicEvent(SAMPLE);
  }

  static void sync(Path store, DiskFile file) {
    SyncEvent event = new SyncEvent();
    event.file = file.path().toString();
    event.begin();
    file.sync();
    commit(event, store);
  }

  static void run(Path store, Meters.Activity activity, Runnable work) {
    StoreEvent event =
        switch (activity) {
          case STALL -> new StallEvent();
          case CHECKPOINT -> new CheckpointEvent();
          case MERGE -> new MergeEvent();
        };
    event.begin();
    work.run();
    commit(event, store);
  }

  private static void commit(StoreEvent event, Path store) {
    try {
      event.store = store.toString();
      event.commit();
    } catch (VirtualMachineError unrecorded) {
      // The work is done, and its caller must learn that.
    }
  }

  private static void sample() {
    for (Monitor monitor : Flight.monitors()) {
      StoreMetrics metrics = monitor.metrics.get();
      MetricsEvent event = new MetricsEvent();
      event.commits = metrics.commits();
      event.syncs = metrics.syncs();
      event.syncNanos = metrics.syncNanos();
      event.longestSyncNanos = metrics.longestSyncNanos();
      event.stalls = metrics.stalls();
      event.stallNanos = metrics.stallNanos();
      event.cacheHits = metrics.cacheHits();
      event.cacheMisses = metrics.cacheMisses();
      event.cachedBytes = metrics.cachedBytes();
      event.bytesRead = metrics.bytesRead();
      event.bytesWritten = metrics.bytesWritten();
      event.checkpoints = metrics.checkpoints();
      event.merges = metrics.merges();
      event.mergeBacklog = metrics.mergeBacklog();
      commit(event, monitor.store);
    }
  }
}
