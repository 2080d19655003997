package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.load.LoadTarget;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.Draft;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.stratum.StackLoad;
import io.masstree.persistence.stratum.StackedTree;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The way of one bulk load into the store. The map's other writers wait from its start to its end,
 * so the log after its first checkpoint has nothing on the map. Checkpoints and merges go on.
 */
final class Loading extends Checkpointer.Transition {
  private final Engine store;
  private final MapSlot slot;
  private final Draft draft;
  private final StackedTree before;
  private final StackLoad load;
  private @Nullable Contents loaded;

  private Loading(Engine store, MapSlot slot, Draft draft, boolean mayChangeBase) {
    this.store = store;
    this.slot = slot;
    this.draft = draft;
    // The set of maps stays as it is during a load, so a new map will get the id that it gets here.
    Update trial = edit();
    this.before = slot.isStored() ? draft.base().tree(slot.name()) : StackedTree.empty();
    this.load = draft.stacks().load(before.roots(), trial.originOf(slot.name()), mayChangeBase);
  }

  /** Has {@code writer} fill a map. The caller keeps other loads and changes of names out. */
  static void run(
      Engine store,
      Checkpointer checkpointer,
      Committer committer,
      MapSlot slot,
      LoadTarget.Writer writer) {
    try {
      committer.exclusively(() -> slot.setLoading(true));
      Loading loading = checkpointer.lock.call(() -> start(store, checkpointer, slot));
      try (Draft draft = loading.draft) {
        writer.write(loading.load);
        loading.load.finish();
        draft.sync();
        checkpointer.lock.run(
            () -> {
              // Other maps took commits meanwhile, which a crash must not lose while it keeps the
              // load.
              committer.sync();
              checkpointer.run(loading);
            });
      }
    } finally {
      checkpointer.isLoading = false;
      slot.setLoading(false);
    }
  }

  private static Loading start(Engine store, Checkpointer checkpointer, MapSlot slot) {
    checkpointer.checkpoint();
    checkpointer.requireNoOtherWriter();
    checkpointer.isLoading = true;
    Draft draft = store.pages.draft();
    try {
      return new Loading(store, slot, draft, !checkpointer.basesAreClaimed);
    } catch (RuntimeException | Error e) {
      draft.close();
      throw e;
    }
  }

  private Update edit() {
    Update update = draft.edit();
    if (!slot.isStored()) {
      update.create(slot.name(), slot.settings());
    }
    return update;
  }

  @Override
  Checkpoint write() {
    Update update = edit();
    update.setRoots(slot.name(), load.applyTo(update.map(slot.name()).roots()));
    return update.commit(store.maps.checkpoint().logPosition());
  }

  @Override
  void prepareMaps(Checkpoint saved) {
    if (loaded == null) {
      // The maps are still on the last checkpoint, whose strata the new one shares.
      StackedTree last = slot.isStored() ? store.maps.checkpoint().tree(slot.name()) : before;
      loaded = slot.contents().derive(last, saved, saved.tree(slot.name()));
    }
  }

  @Override
  void changeMaps(Checkpoint saved) {
    store.maps.install(slot, Objects.requireNonNull(loaded));
  }
}
