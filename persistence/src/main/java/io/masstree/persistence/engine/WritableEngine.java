package io.masstree.persistence.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.Durability;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.block.Names;
import io.masstree.persistence.commit.Alarm;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.commit.Pacer;
import io.masstree.persistence.load.LoadTarget;
import io.masstree.persistence.log.LogEnd;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.Update;
import java.util.Objects;
import java.util.function.Supplier;

/** A store that is open for writing. It takes the locks, and leaves the work to its parts. */
public final class WritableEngine extends Engine {
  private static final String MAP_NAME = "map's name";

  final Listeners listeners = new Listeners();

  // These are taken in this order, and before the commit lock.
  private final Mutex namingLock = new Mutex();
  private final Mutex checkpointLock = new Mutex();

  /** Keeps the log open for the syncs that run outside the commit lock. */
  private final Mutex syncLock = new Mutex();

  // Made now, so that a full heap cannot keep closing from starting.
  private final Runnable saveAll = this::stopAndSave;
  private final Runnable releaseAll = this::stopAndRelease;

  private final Alarm checkpointAlarm;
  private final Durability durability;
  private final LogWriter log;
  private final Committer committer;
  private final Checkpointer checkpointer;

  /** Guarded by the checkpoint lock. */
  private boolean released;

  private WritableEngine(
      StoreDirectory directory, PageFile pages, Image image, LogWriter log, StoreOptions options) {
    super(directory, pages, image, isPaged(options));
    this.durability = options.durability();
    this.log = log;
    this.checkpointAlarm = new Alarm("masstree-checkpoint", health, this::checkpointNow);
    long interval = options.checkpointInterval().toNanos();
    Pacer pacer = new Pacer(options.checkpointBytes(), interval, checkpointAlarm, health);
    this.committer =
        new Committer(commitLock, log, health, pacer, options.syncInterval().toNanos());
    this.checkpointer = new Checkpointer(this, log, committer, pacer);
    commitLock.run(() -> pacer.logged(log.commitBytes()));
  }

  static WritableEngine recover(StoreDirectory directory, PageFile pages, StoreOptions options) {
    LogFiles files = directory.log(pages.storeId());
    if (pages.current().logPosition() == Image.NO_LOG) {
      files.create(LogFiles.FIRST);
      try (Update update = pages.update()) {
        update.commit(LogFiles.FIRST);
      }
    }
    Checkpoint checkpoint = pages.pin();
    Image image = Image.of(checkpoint, isPaged(options));
    LogEnd end = image.replay(files, LogEnd.startOf(checkpoint.logPosition()));
    if (end.isOvertaken()) {
      throw files.newerThanPages(end);
    }
    directory.deleteTemporaryFiles();
    LogWriter log = LogWriter.resume(files, checkpoint.logPosition(), end, checkpoint.number());
    try {
      return new WritableEngine(directory, pages, image, log, options);
    } catch (RuntimeException | Error e) {
      log.close();
      throw e;
    }
  }

  @Override
  public WritableEngine writable() {
    return this;
  }

  @Override
  public boolean refresh() {
    health.checkOpen();
    return false;
  }

  @Override
  public void commit(Commit commit) {
    commit(commit, durability);
  }

  /** Commits at a level other than the store's. */
  public void commit(Commit commit, Durability level) {
    listeners.refuseCaller();
    committer.commit(commit, level);
  }

  @Override
  public MapSlot map(String name) {
    MapSlot slot = find(name);
    return slot != null ? slot : naming(() -> define(name, "", ""));
  }

  @Override
  public MapSlot map(String name, String keyCodec, String valueCodec) {
    MapSlot slot = find(name);
    return slot != null && hasCodecs(slot, keyCodec, valueCodec)
        ? slot
        : naming(() -> define(name, keyCodec, valueCodec));
  }

  /** Creates a map, or gives it its codecs, unless another thread has done so. */
  private MapSlot define(String name, String keyCodec, String valueCodec) {
    MapSlot found = find(Names.check(MAP_NAME, name));
    if (found != null && (keyCodec.isEmpty() || hasCodecs(found, keyCodec, valueCodec))) {
      return found;
    }
    MapSlot slot = findOrMake(name);
    committer.commit(
        records ->
            records.add(
                Operation.DEFINE, name, keyCodec.getBytes(UTF_8), valueCodec.getBytes(UTF_8)),
        durability,
        () -> {
          slot.configure(new MapSettings(slot.settings().readOnly(), keyCodec, valueCodec));
          maps.add(slot);
        });
    return slot;
  }

  /** Drops a map, and returns whether there was one. */
  public boolean drop(String name) {
    return naming(
        () -> {
          MapSlot slot = find(name);
          if (slot != null) {
            committer.commit(
                records -> records.add(Operation.DROP, name, new byte[0], null),
                durability,
                () -> maps.drop(slot));
          }
          return slot != null;
        });
  }

  /** Makes a durable fork or snapshot. */
  public MapSlot fork(String from, String to, boolean readOnly) {
    return naming(
        () -> {
          MapSlot source = require(from);
          if (find(Names.check(MAP_NAME, to)) != null) {
            throw new IllegalArgumentException("there is already a map named '" + to + "'");
          }
          betweenCheckpoints(() -> checkpointer.fork(source, to, readOnly));
          return Objects.requireNonNull(maps.find(to));
        });
  }

  /** Returns the way for a bulk loader into a map. */
  public MapLoadTarget loadTarget(String name) {
    checkLoadable(Names.check(MAP_NAME, name));
    return new MapLoadTarget(this, name);
  }

  void load(String name, LoadTarget.Writer writer) {
    Runnable load =
        () -> {
          checkLoadable(name);
          checkpointer.load(name, writer);
        };
    namingLock.run(() -> betweenCheckpoints(load));
  }

  private void checkLoadable(String name) {
    health.checkWritable();
    MapSlot slot = find(name);
    if (slot != null) {
      slot.checkWritable();
    }
  }

  /** Makes every commit so far durable. */
  public void sync() {
    Headroom.requireStack();
    syncLock.run(
        () -> {
          health.checkWritable();
          committer.sync();
        });
  }

  /** Saves every commit so far in pages. */
  public void checkpoint() {
    betweenCheckpoints(checkpointer::checkpoint);
  }

  private void checkpointNow() {
    checkpointLock.run(checkpointer::checkpoint);
  }

  /** Returns free space to the file system. */
  public void compact() {
    betweenCheckpoints(checkpointer::compact);
  }

  private <T> T naming(Supplier<T> change) {
    listeners.refuseCaller();
    return namingLock.call(change);
  }

  private void betweenCheckpoints(Runnable upkeep) {
    listeners.refuseCaller();
    Headroom.requireStack();
    checkpointLock.run(
        () -> {
          health.checkWritable();
          upkeep.run();
        });
  }

  @Override
  Image pinnedImage() {
    listeners.refuseCaller();
    return checkpointLock.call(
        () -> {
          // A failed checkpoint leaves its changes set aside.
          health.checkWritable();
          return copyMaps();
        });
  }

  @Override
  long logBytes() {
    return log.commitBytes();
  }

  @Override
  public void close() {
    listeners.refuseCaller();
    Headroom.requireStack();
    try {
      Headroom.insist(saveAll);
    } finally {
      Headroom.insist(releaseAll);
    }
  }

  private void stopAndSave() {
    stop();
    checkpointLock.run(
        () -> {
          if (released) {
            return;
          }
          committer.rescue();
          if (!health.hasReportedFailure()) {
            // The sync comes first, as it needs less of a full disk than the checkpoint.
            committer.sync();
            checkpointer.checkpoint();
          }
        });
  }

  private void stopAndRelease() {
    stop();
    checkpointLock.run(
        () -> {
          released = true;
          try {
            syncLock.run(log::close);
          } finally {
            release();
          }
        });
  }

  private void stop() {
    markClosed();
    checkpointAlarm.stop();
    committer.stop();
  }
}
