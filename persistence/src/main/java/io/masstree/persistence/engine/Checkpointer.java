package io.masstree.persistence.engine;

import static io.masstree.persistence.engine.Cut.treeOf;

import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.commit.Pacer;
import io.masstree.persistence.load.LoadTarget;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeMerge;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Every change to the page file. The caller holds the checkpoint lock. Commits go on, except for
 * the instant of the cut and the instant at which the maps move to the new checkpoint.
 */
final class Checkpointer {
  private final Engine store;
  private final OpenMaps maps;
  private final LogFiles files;
  private final LogWriter log;
  private final Committer committer;
  private final Pacer pacer;

  Checkpointer(Engine store, LogWriter log, Committer committer, Pacer pacer) {
    this.store = store;
    this.maps = store.maps;
    this.files = store.directory.log(store.pages.storeId());
    this.log = log;
    this.committer = committer;
    this.pacer = pacer;
  }

  /** Saves every commit so far in pages, and drops the log of them. */
  void checkpoint() {
    store.versions.sweep();
    if (committer.callExclusively(this::hasLog)) {
      requireNoOtherWriter();
      store.health.guard(new Saving());
    }
  }

  /** Looks for what a writer left that came and went while this one's locks were lost. */
  private void requireNoOtherWriter() {
    store.health.guard(store.pages::requireNoOtherWriter);
    committer.exclusively(log::requireNoOtherWriter);
  }

  private boolean hasLog() {
    return log.commitBytes() > 0 || log.segment() != maps.checkpoint().logPosition();
  }

  /** Makes a checkpoint with one more map, which shares all pages with {@code from}. */
  void fork(MapSlot from, String to, boolean readOnly) {
    MapSettings source = from.settings();
    MapSettings settings = new MapSettings(readOnly, source.keyCodec(), source.valueCodec());
    MapSlot fork = new MapSlot(to, settings, Contents.empty(store.paged));
    requireNoOtherWriter();
    store.health.guard(
        new Saving() {
          @Override
          void afterCut(Update update) {
            update.fork(from.name(), to, settings);
          }

          @Override
          void changeMaps(Checkpoint saved) {
            super.changeMaps(saved);
            install(fork, cut().branch(from.name(), saved));
          }
        });
  }

  /** Merges entries straight into the pages of a map, whose other writers wait meanwhile. */
  void load(String name, LoadTarget.Writer writer) {
    MapSlot slot = store.findOrMake(name);
    try {
      committer.exclusively(() -> slot.setLoading(true));
      checkpoint();
      merge(slot, writer);
    } finally {
      slot.setLoading(false);
    }
  }

  /** The log since the last checkpoint has nothing on this map, so its position can stay. */
  private void merge(MapSlot slot, LoadTarget.Writer writer) {
    Checkpoint last = maps.checkpoint();
    requireNoOtherWriter();
    try (Update update = store.pages.update()) {
      if (!slot.isStored()) {
        update.create(slot.name(), slot.settings());
      }
      PageTree before = slot.isStored() ? treeOf(last, slot.name()) : PageTree.empty();
      TreeMerge merge = update.merge(slot.name());
      writer.write(merge, before);
      merge.finish();
      // Other maps took commits meanwhile, which a crash must not lose while it keeps the load.
      committer.sync();
      store.health.guard(
          new Change() {
            private @Nullable Contents loaded;

            @Override
            Checkpoint write() {
              return update.commit(last.logPosition());
            }

            @Override
            void prepareMaps(Checkpoint saved) {
              if (loaded == null) {
                loaded = slot.contents().derive(before, saved, treeOf(saved, slot.name()));
              }
            }

            @Override
            void changeMaps(Checkpoint saved) {
              install(slot, Objects.requireNonNull(loaded));
            }
          });
    }
  }

  /** Rewrites the page file without its free space. */
  void compact() {
    checkpoint();
    requireNoOtherWriter();
    store.health.guard(
        new Change() {
          @Override
          Checkpoint write() {
            return store.pages.compact();
          }
        });
  }

  private void install(MapSlot slot, Contents contents) {
    slot.publish(contents);
    slot.setStored(true);
    maps.add(slot);
  }

  /** The way to a new checkpoint. It keeps what is done, so that it can go on after an error. */
  private abstract class Change implements Runnable {
    private @Nullable Checkpoint written;
    private boolean mapsHaveMoved;

    /** Makes the new checkpoint durable. */
    abstract Checkpoint write();

    /** Does the slow part of {@link #changeMaps}, while commits go on. */
    @SuppressWarnings("UnusedVariable") // Subclasses use it.
    void prepareMaps(Checkpoint saved) {}

    /** Brings the maps in line with the checkpoint, between two commits. */
    @SuppressWarnings("UnusedVariable") // Subclasses use it.
    void changeMaps(Checkpoint saved) {}

    @Override
    public final void run() {
      if (written == null) {
        written = write();
      }
      Checkpoint saved = written;
      if (!mapsHaveMoved) {
        prepareMaps(saved);
        committer.exclusively(() -> moveMapsTo(saved));
      }
      files.retain(saved.logPosition(), Long.MAX_VALUE);
    }

    private void moveMapsTo(Checkpoint saved) {
      log.follow(saved.number());
      changeMaps(saved);
      maps.settle(saved);
      mapsHaveMoved = true;
    }
  }

  /** A checkpoint of the commits so far. */
  private class Saving extends Change {
    private @Nullable Cut cut;

    /** Adds to the update what no commit has asked for. */
    @SuppressWarnings("UnusedVariable") // Subclasses use it.
    void afterCut(Update update) {}

    @Override
    final Checkpoint write() {
      Cut changes = cut();
      try (Update update = store.pages.update()) {
        changes.save(maps.checkpoint(), update);
        afterCut(update);
        return update.commit(log.segment());
      }
    }

    @Override
    void changeMaps(Checkpoint saved) {
      cut().markStored();
    }

    /** Sets the changes so far aside, once, at a point of the log where a segment begins. */
    final Cut cut() {
      if (cut == null) {
        committer.exclusively(this::freezeAtStartOfSegment);
      }
      if (cut == null) {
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
      return Objects.requireNonNull(cut);
    }

    private void freezeAtStartOfSegment() {
      if (log.commitBytes() == 0) {
        pacer.cut();
        cut = new Cut(maps.all());
      }
    }
  }
}
