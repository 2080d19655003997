package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.commit.Pacer;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.Draft;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.stratum.Rewrite;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a checkpoint, in {@link Saving}, and the way by which every new catalog reaches the
 * open maps, in {@link Transition}. Commits go on, except for the instant at which their changes
 * are frozen and the instant at which the maps move.
 */
final class Checkpointer {
  /** Held from the start of an update to the move of the maps, so that each builds on the last. */
  final Mutex lock = new Mutex();

  private final Engine store;
  private final OpenMaps maps;
  private final LogFiles files;
  private final LogWriter log;
  private final Committer committer;
  private final Pacer pacer;
  private final long slack;

  // Each is set under the lock, after a look at the other, and cleared without it.

  /** Whether the bases are being moved to other files, so that changes must go into strata. */
  volatile boolean basesAreClaimed;

  /** Whether a bulk load is running, which may be merging into a base. */
  volatile boolean isLoading;

  Checkpointer(Engine store, LogWriter log, Committer committer, Pacer pacer, long slack) {
    this.store = store;
    this.maps = store.maps;
    this.files = store.directory.log(store.pages.storeId());
    this.log = log;
    this.committer = committer;
    this.pacer = pacer;
    this.slack = slack;
  }

  /** Saves every commit so far in pages, and drops the log of them. Needs the lock. */
  void checkpoint() {
    store.versions.sweep();
    if (committer.callExclusively(this::hasLog)) {
      store.meters.checkpoint(() -> run(new Saving()));
    }
  }

  private boolean hasLog() {
    if (log.commitBytes() > 0) {
      return true;
    }
    pacer.restart(); // It may have heard of a commit that an error then undid.
    return log.segment() != maps.checkpoint().logPosition();
  }

  /** Makes a checkpoint with one more map, which shares all with {@code from}. Needs the lock. */
  void fork(MapSlot from, String to, boolean readOnly) {
    MapSettings source = from.settings();
    MapSettings settings = new MapSettings(readOnly, source.keyCodec(), source.valueCodec());
    MapSlot fork = new MapSlot(to, settings, Contents.empty(store.paged));
    run(
        new Saving() {
          @Override
          void extend(Update update) {
            update.fork(from.name(), to, settings);
          }

          @Override
          void changeMaps(Checkpoint saved) {
            super.changeMaps(saved);
            maps.install(fork, freeze().branch(from.name(), saved));
          }
        });
  }

  /** Puts rewritten trees in place, unless their sources are gone. Takes the lock. */
  void commit(Draft draft, Rewrite rewrite, boolean isCheckpoint) {
    draft.sync();
    Transition transition =
        new Transition() {
          @Override
          Checkpoint write() {
            Update update = draft.edit();
            if (!update.apply(rewrite)) {
              return maps.checkpoint();
            }
            return isCheckpoint
                ? update.commit(maps.checkpoint().logPosition())
                : update.commitSameEntries();
          }
        };
    lock.run(() -> run(transition));
  }

  /** Sees a transition through, or fails the store. Needs the lock. */
  void run(Transition transition) {
    requireNoOtherWriter();
    store.health.guard(() -> proceed(transition));
  }

  /** Looks for what a writer left that came and went while this one's locks were lost. */
  void requireNoOtherWriter() {
    store.health.guard(store.pages::requireNoOtherWriter);
    committer.exclusively(log::requireNoOtherWriter);
  }

  /** It keeps what is done in the transition, so that it can go on after an error. */
  private void proceed(Transition transition) {
    if (transition.written == null) {
      transition.written = transition.write();
    }
    Checkpoint saved = transition.written;
    if (!transition.mapsHaveMoved) {
      transition.prepareMaps(saved);
      committer.exclusively(
          () -> {
            log.follow(saved.number());
            transition.changeMaps(saved);
            maps.settle(saved);
            transition.mapsHaveMoved = true;
          });
    }
    files.retain(saved.logPosition(), Long.MAX_VALUE);
    store.pages.freeSpace();
  }

  /** The way to a new catalog. Each step is repeatable. */
  abstract static class Transition {
    private @Nullable Checkpoint written;
    private boolean mapsHaveMoved;

    /** Makes the new catalog durable. */
    abstract Checkpoint write();

    /** Does the slow part of {@link #changeMaps}, while commits go on. */
    void prepareMaps(Checkpoint saved) {}

    /** Brings the maps in line with the catalog, between two commits. */
    void changeMaps(Checkpoint saved) {}
  }

  /** A checkpoint of the commits so far. */
  class Saving extends Transition {
    private @Nullable FrozenMaps frozen;

    /** Adds to the update what no commit has asked for. */
    @SuppressWarnings("UnusedVariable") // A subclass uses it.
    void extend(Update update) {}

    @Override
    final Checkpoint write() {
      FrozenMaps changes = freeze();
      try (Update update = store.pages.update()) {
        changes.save(maps.checkpoint(), update, basesAreClaimed ? -1 : slack);
        extend(update);
        return update.commit(log.segment());
      }
    }

    @Override
    void changeMaps(Checkpoint saved) {
      freeze().markStored();
    }

    /** Sets the changes so far aside, once, at a point of the log where a segment begins. */
    final FrozenMaps freeze() {
      if (frozen == null) {
        committer.exclusively(this::freezeAtStartOfSegment);
      }
      if (frozen == null) {
        // The slow parts of a rotation come first, without the commit lock.
        long next = log.segment() + 1;
        files.create(next);
        committer.sync();
        committer.exclusively(
            () -> {
              log.rotate(next);
              freezeAtStartOfSegment();
            });
      }
      return Objects.requireNonNull(frozen);
    }

    private void freezeAtStartOfSegment() {
      if (log.commitBytes() == 0) {
        pacer.restart();
        frozen = new FrozenMaps(maps.all());
      }
    }
  }
}
