package io.masstree.persistence.engine;

import io.masstree.persistence.Durability;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.block.Names;
import io.masstree.persistence.commit.Alarm;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.commit.Definition;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.commit.Pacer;
import io.masstree.persistence.commit.Turns;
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
import org.jspecify.annotations.Nullable;

/** A store that is open for writing. It takes the locks, and leaves the work to its parts. */
public final class WritableEngine extends Engine {
  static final String MAP_NAME = "map's name";

  final Listeners listeners = new Listeners();
  final Turns turns = new Turns();

  /** Held while the set of maps changes, and for a bulk load. */
  private final Mutex namingLock = new Mutex();

  /** Held for a bulk load or a compaction, which closing waits for. */
  private final Mutex bulkLock = new Mutex();

  /** Keeps the log open for the syncs that run outside the commit lock. */
  private final Mutex syncLock = new Mutex();

  // Made now, so that a full heap cannot keep closing from starting.
  private final Runnable saveAll = this::stopAndSave;
  private final Runnable releaseAll = this::stopAndRelease;

  private final Alarm checkpointAlarm;
  private final Durability durability;
  private final LogWriter log;
  private final Pacer pacer;
  private final Committer committer;
  private final Checkpointer checkpointer;
  private final Merger merger;
  private final long checkpointBytes;

  private volatile boolean released;

  private WritableEngine(
      StoreDirectory directory, PageFile pages, StagedMaps staged, LogWriter log, Opening opening) {
    super(directory, pages, staged, opening);
    StoreOptions options = opening.options;
    Tuning tuning = opening.tuning;
    maps.settle(pages.current()); // Taking over may have moved the store to a newer format.
    this.durability = options.durability();
    this.log = log;
    this.checkpointAlarm = new Alarm(resources.checkpoints(), health, this::checkpointNow);
    long interval = options.checkpointInterval().toNanos();
    this.pacer = new Pacer(resources.writes(), interval, checkpointAlarm, health, meters);
    this.committer =
        new Committer(
            commitLock,
            timeline,
            log,
            health,
            pacer,
            meters,
            resources.syncs(),
            options.syncInterval().toNanos());
    this.checkpointer = new Checkpointer(this, log, committer, pacer, tuning.slack());
    Idleness idleness = new Idleness(() -> commitLock.call(log::commitBytes));
    this.merger = new Merger(this, checkpointer, pacer, tuning, idleness);
    this.checkpointBytes = options.checkpointBytes();
  }

  @Override
  void start(@Nullable String jmxName) {
    super.start(jmxName);
    ExitHook.add(this);
    commitLock.run(() -> pacer.logged(log.commitBytes()));
    merger.afterOpening();
  }

  static WritableEngine recover(StoreDirectory directory, PageFile pages, Opening opening) {
    LogFiles files = directory.log(pages.storeId());
    if (pages.current().logPosition() == StagedMaps.NO_LOG) {
      files.create(LogFiles.FIRST);
      try (Update update = pages.update()) {
        update.commit(LogFiles.FIRST);
      }
    }
    Checkpoint checkpoint = pages.pin();
    StagedMaps staged = StagedMaps.of(checkpoint, opening.paged);
    LogEnd end = staged.replay(files, LogEnd.startOf(checkpoint.logPosition()));
    if (end.isOvertaken()) {
      throw files.newerThanPages(end);
    }
    directory.deleteTemporaryFiles();
    pages.takeOver();
    LogWriter log = LogWriter.resume(files, checkpoint.logPosition(), end, checkpoint.number());
    try {
      return new WritableEngine(directory, pages, staged, log, opening);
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
    keepIfExiting(level);
  }

  /** Either the exit's sync comes after a commit, or the commit sees that the exit has begun. */
  private void keepIfExiting(Durability level) {
    if (level != Durability.SYNCED && ExitHook.hasBegun()) {
      syncBeforeExit();
    }
  }

  /** Makes the commits durable that were acknowledged, whatever state the store is in. */
  void syncBeforeExit() {
    syncLock.run(
        () -> {
          if (!released) {
            committer.rescue();
            if (!health.hasFailed()) {
              committer.sync();
            }
          }
        });
  }

  Durability durability() {
    return durability;
  }

  @Override
  Durability reached() {
    return committer.reached();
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
    MapSlot slot = findOrMake(name, MapSettings.DEFAULT);
    Definition definition =
        new Definition(slot, keyCodec, valueCodec, found == null ? maps::add : null);
    committer.commit(definition::log, durability, definition::apply);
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
          save(() -> checkpointer.fork(source, to, readOnly));
          return Objects.requireNonNull(maps.find(to));
        });
  }

  /** Gives a map another name, in place of any map that has it. */
  public MapSlot rename(String from, String to) {
    return naming(
        () -> {
          MapSlot source = require(from);
          if (!Names.check(MAP_NAME, to).equals(from)) {
            save(() -> Renaming.run(this, checkpointer, committer, source, to));
          }
          return Objects.requireNonNull(maps.find(to));
        });
  }

  /** Returns the way for a bulk loader into a map. */
  public MapLoadTarget loadTarget(String name) {
    return loadTarget(name, MapSettings.DEFAULT);
  }

  /** Like {@link #loadTarget(String)}, into a map that has or gets the codecs of the settings. */
  public MapLoadTarget loadTarget(String name, MapSettings settings) {
    checkLoadable(Names.check(MAP_NAME, name), settings);
    return new MapLoadTarget(this, name, settings);
  }

  void load(String name, MapSettings settings, LoadTarget.Writer writer) {
    Runnable load =
        () -> {
          checkLoadable(name, settings);
          Loading.run(this, checkpointer, committer, findOrMake(name, settings), writer);
          merger.afterCheckpoint();
        };
    namingLock.run(() -> holding(bulkLock, load));
  }

  private void checkLoadable(String name, MapSettings wanted) {
    health.checkWritable();
    MapSlot slot = find(name);
    if (slot != null) {
      slot.checkWritable();
      if (wanted.keyCodec().isEmpty()) {
        slot.settings().checkOrdinary(name);
      } else if (!hasCodecs(slot, wanted.keyCodec(), wanted.valueCodec())) {
        throw new IllegalArgumentException("the map '" + name + "' remembers no codecs");
      }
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
    save(checkpointer::checkpoint);
  }

  private void save(Runnable checkpoint) {
    holding(checkpointer.lock, checkpoint);
    merger.afterCheckpoint();
  }

  private void checkpointNow() {
    checkpointer.lock.run(checkpointer::checkpoint);
    merger.afterCheckpoint();
  }

  /** Rewrites every tree. */
  public void compact() {
    holding(
        bulkLock,
        () -> {
          checkpointer.lock.run(checkpointer::checkpoint);
          merger.compact();
        });
  }

  /** Does now what the store would do in the background if it stayed idle for long. */
  public void mergeAsIfIdle() {
    holding(bulkLock, () -> merger.work(Long.MAX_VALUE, Long.MAX_VALUE));
  }

  <T> T naming(Supplier<T> change) {
    listeners.refuseCaller();
    T result = namingLock.call(change);
    keepIfExiting(durability);
    return result;
  }

  private void holding(Mutex lock, Runnable upkeep) {
    listeners.refuseCaller();
    Headroom.requireStack();
    lock.run(
        () -> {
          health.checkWritable();
          upkeep.run();
        });
  }

  @Override
  StagedMaps pinnedCopy() {
    listeners.refuseCaller();
    return checkpointer.lock.call(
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
    bulkLock.run(
        () -> {
          if (released) {
            return;
          }
          committer.rescue();
          if (!health.hasReportedFailure()) {
            // The sync comes first, as it needs less of a full disk than the checkpoint.
            checkpointer.lock.run(committer::sync);
            checkpointer.lock.run(checkpointer::checkpoint);
            merger.catchUp(checkpointBytes);
          }
        });
  }

  private void stopAndRelease() {
    stop();
    bulkLock.run(() -> checkpointer.lock.run(this::closeFiles));
  }

  private void closeFiles() {
    released = true;
    try {
      syncLock.run(log::close);
      ExitHook.remove(this);
    } finally {
      release();
    }
  }

  private void stop() {
    markClosed();
    checkpointAlarm.stop();
    merger.stop();
    committer.stop();
    pacer.close();
  }
}
