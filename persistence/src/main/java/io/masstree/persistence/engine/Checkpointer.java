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
import io.masstree.persistence.page.PageTree;
import io.masstree.persistence.page.TreeMerge;
import io.masstree.persistence.page.Update;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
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
    store.health.guard(store.versions::sweep);
    if (committer.callExclusively(this::hasLog)) {
      store.health.guard(
          () -> {
            Cut cut = cut();
            finish(save(cut, update -> {}), cut::markStored);
          });
    }
  }

  private boolean hasLog() {
    return log.commitBytes() > 0 || log.segment() != maps.checkpoint().logPosition();
  }

  /** Makes a checkpoint with one more map, which shares all pages with {@code from}. */
  MapSlot fork(MapSlot from, String to, boolean readOnly) {
    MapSettings source = from.settings();
    MapSettings settings = new MapSettings(readOnly, source.keyCodec(), source.valueCodec());
    MapSlot fork = new MapSlot(to, settings, Contents.empty(store.paged));
    store.health.guard(
        () -> {
          Cut cut = cut();
          Checkpoint saved = save(cut, update -> update.fork(from.name(), to, settings));
          Contents contents = cut.branch(from.name(), saved);
          finish(
              saved,
              () -> {
                cut.markStored();
                install(fork, contents);
              });
        });
    return fork;
  }

  /** Merges entries straight into the pages of a map, whose other writers wait meanwhile. */
  void load(String name, LoadTarget.Writer writer) {
    MapSlot slot = store.findOrMake(name);
    CompletableFuture<@Nullable Void> load = new CompletableFuture<>();
    committer.exclusively(() -> slot.setLoad(load));
    try {
      checkpoint();
      merge(slot, writer);
    } finally {
      slot.setLoad(null);
      load.complete(null);
    }
  }

  /** The log since the last checkpoint has nothing on this map, so its position can stay. */
  private void merge(MapSlot slot, LoadTarget.Writer writer) {
    Checkpoint last = maps.checkpoint();
    try (Update update = store.pages.update()) {
      if (!slot.isStored()) {
        update.create(slot.name(), slot.settings());
      }
      PageTree before = slot.isStored() ? treeOf(last, slot.name()) : PageTree.empty();
      TreeMerge merge = update.merge(slot.name());
      writer.write(merge, before.size());
      merge.finish();
      // Other maps took commits meanwhile, which a crash must not lose while it keeps the load.
      committer.sync();
      store.health.guard(
          () -> {
            Checkpoint saved = update.commit(last.logPosition());
            PageTree after = treeOf(saved, slot.name());
            Contents contents = slot.contents().derive(before, saved, after);
            finish(saved, () -> install(slot, contents));
          });
    }
  }

  /** Rewrites the page file without its free space. */
  void compact() {
    checkpoint();
    store.health.guard(() -> finish(store.pages.compact(), () -> {}));
  }

  /** Sets the changes so far aside, at a point of the log where a segment begins. */
  private Cut cut() {
    Optional<Cut> withoutLog =
        committer.callExclusively(
            () -> log.commitBytes() == 0 ? Optional.of(freeze()) : Optional.empty());
    if (withoutLog.isPresent()) {
      return withoutLog.get();
    }
    // The slow parts of a rotation come first, without the commit lock.
    files.create(log.segment() + 1);
    committer.sync();
    return committer.callExclusively(
        () -> {
          log.rotate();
          return freeze();
        });
  }

  private Cut freeze() {
    pacer.cut();
    return new Cut(maps.all());
  }

  private Checkpoint save(Cut cut, Consumer<Update> afterCut) {
    try (Update update = store.pages.update()) {
      cut.save(maps.checkpoint(), update);
      afterCut.accept(update);
      return update.commit(log.segment());
    }
  }

  private void install(MapSlot slot, Contents contents) {
    slot.publish(contents);
    slot.setStored(true);
    maps.add(slot);
  }

  /** Moves the maps to a durable checkpoint, and deletes the log that it covers. */
  private void finish(Checkpoint saved, Runnable changeMaps) {
    committer.exclusively(
        () -> {
          log.follow(saved.number());
          changeMaps.run();
          maps.settle(store.pages.pin());
        });
    files.retain(saved.logPosition(), Long.MAX_VALUE);
  }
}
