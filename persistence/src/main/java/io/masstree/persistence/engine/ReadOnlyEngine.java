package io.masstree.persistence.engine;

import io.masstree.persistence.Durability;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.log.LogEnd;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.PageFile;
import java.util.function.Function;

/**
 * A store that is open for reading: a checkpoint, and in memory the log after it. It writes
 * nothing, and need not know whether a writer is running.
 */
final class ReadOnlyEngine extends Engine {
  private record Replayed(StagedMaps staged, LogEnd end) {
    /** Brings {@code known}, which holds the log up to {@code end}, to the end of the log. */
    static Replayed of(
        StoreDirectory directory, PageFile pages, StagedMaps known, LogEnd end, Checkpoint newest) {
      boolean same = newest == known.checkpoint();
      StagedMaps staged = same ? known : known.advanceTo(newest);
      LogEnd start = same ? end : startOfLog(newest);
      LogFiles files = directory.log(pages.storeId());
      LogEnd reached = staged.replay(files, start);
      if (reached.isOvertaken() && !pages.refresh()) {
        throw files.newerThanPages(reached);
      }
      return new Replayed(staged, reached);
    }
  }

  private final Mutex refreshLock = new Mutex();

  /** Made now, so that a full heap cannot keep closing from starting. */
  private final Runnable shutDown = this::closeAndRelease;

  /** Guarded by the refresh lock, and changed under the commit lock. */
  private LogEnd end;

  private ReadOnlyEngine(
      StoreDirectory directory, PageFile pages, Replayed state, Opening opening) {
    super(directory, pages, state.staged, opening);
    this.end = state.end;
  }

  static ReadOnlyEngine recover(StoreDirectory directory, PageFile pages, Opening opening) {
    // Loading can outlast a writer's checkpoints, so a second attempt loads only the differences.
    StagedMaps loaded = StagedMaps.of(pages.pin(), opening.paged);
    Replayed state =
        onNewestCheckpoint(
            pages,
            newest ->
                Replayed.of(directory, pages, loaded, startOfLog(loaded.checkpoint()), newest));
    loaded.checkpoint().unpin();
    return new ReadOnlyEngine(directory, pages, state, opening);
  }

  static LogEnd startOfLog(Checkpoint checkpoint) {
    return LogEnd.startOf(checkpoint.logPosition());
  }

  /**
   * Runs {@code attempt} on the current checkpoint, which stays pinned if it succeeds. A writer may
   * delete the log that it needs, so a failure counts only if no newer checkpoint has come.
   */
  static <T> T onNewestCheckpoint(PageFile pages, Function<Checkpoint, T> attempt) {
    while (true) {
      Checkpoint checkpoint = pages.pin();
      try {
        return attempt.apply(checkpoint);
      } catch (RuntimeException | Error e) {
        checkpoint.unpin();
        if (!(e instanceof StoreException) || !pages.refresh()) {
          throw e;
        }
      }
    }
  }

  @Override
  public boolean refresh() {
    Headroom.requireStack();
    return refreshLock.call(this::catchUp);
  }

  private boolean catchUp() {
    StagedMaps shown =
        betweenCommits(() -> StagedMaps.copyOf(maps.all(), maps.checkpoint(), paged));
    versions.sweep();
    timeline.sweep();
    pages.refresh();
    Replayed state =
        onNewestCheckpoint(pages, newest -> Replayed.of(directory, pages, shown, end, newest));
    try {
      boolean moved =
          state.staged.checkpoint().number() != shown.checkpoint().number()
              || state.end.commitBytes() != end.commitBytes();
      show(state);
      return moved;
    } finally {
      state.staged.checkpoint().unpin();
    }
  }

  /** Closes the store rather than leave some of its maps at another instant than the rest. */
  private void show(Replayed state) {
    Runnable adopt = () -> maps.adopt(state.staged);
    commitLock.run(
        () -> {
          try {
            Headroom.insist(adopt);
            end = state.end;
          } catch (RuntimeException | Error e) {
            health.markClosed();
            maps.close("the store was closed by an error in the middle of a refresh");
            throw e;
          }
        });
  }

  @Override
  public WritableEngine writable() {
    health.checkOpen();
    throw new UnsupportedOperationException(
        "the store at " + directory.path() + " is open for reading only");
  }

  @Override
  public void commit(Commit commit) {
    writable().commit(commit);
  }

  @Override
  public MapSlot map(String name) {
    return require(name);
  }

  @Override
  public MapSlot map(String name, String keyCodec, String valueCodec) {
    MapSlot slot = require(name);
    hasCodecs(slot, keyCodec, valueCodec);
    return slot;
  }

  @Override
  Durability reached() {
    return Durability.SYNCED; // A reader can do nothing about it.
  }

  @Override
  StagedMaps pinnedCopy() {
    return copyMaps();
  }

  @Override
  long logBytes() {
    return end.commitBytes();
  }

  @Override
  public void close() {
    Headroom.requireStack();
    Headroom.insist(shutDown);
  }

  private void closeAndRelease() {
    refreshLock.run(
        () -> {
          markClosed();
          release();
        });
  }
}
