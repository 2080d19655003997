package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Committer;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.stratum.StackedTree;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A checkpoint whose catalog has a map under another name. The writers of both names wait from its
 * start to its end, so the log after its cut has nothing on either, and fits both catalogs.
 */
final class Renaming extends Checkpointer.Saving {
  private final OpenMaps maps;
  private final MapSlot source;
  private final MapSlot target;
  private final MapSettings settings;
  private @Nullable Contents moved;

  private Renaming(
      Engine store,
      Checkpointer checkpointer,
      MapSlot source,
      @Nullable MapSlot replaced,
      String to) {
    checkpointer.super();
    this.maps = store.maps;
    this.source = source;
    this.settings = settingsAfter(source, replaced);
    this.target =
        replaced != null && handlesFit(replaced.settings(), settings)
            ? replaced
            : new MapSlot(to, settings, Contents.empty(store.paged));
  }

  /** Renames a map. The caller holds the checkpointer's lock, and keeps changes of names out. */
  static void run(
      Engine store, Checkpointer checkpointer, Committer committer, MapSlot source, String to) {
    MapSlot replaced = store.maps.find(to);
    MapSlot other = replaced == null ? source : replaced;
    Renaming renaming = new Renaming(store, checkpointer, source, replaced, to);
    try {
      committer.exclusively(
          () -> {
            source.setLoading(true);
            other.setLoading(true);
          });
      checkpointer.run(renaming);
    } finally {
      source.setLoading(false);
      other.setLoading(false);
    }
  }

  /** A bulk load names no codecs, and its map should still take the place of a typed one. */
  private static MapSettings settingsAfter(MapSlot source, @Nullable MapSlot replaced) {
    MapSettings own = source.settings();
    MapSettings theirs = replaced == null ? own : replaced.settings();
    boolean inherits = own.keyCodec().isEmpty() && !theirs.hasKind();
    MapSettings codecs = inherits ? theirs : own;
    return new MapSettings(own.readOnly(), codecs.keyCodec(), codecs.valueCodec());
  }

  /** A writer that waits has checked already that its map is no snapshot. */
  private static boolean handlesFit(MapSettings before, MapSettings after) {
    return OpenMaps.viewsFit(before, after) && (before.readOnly() || !after.readOnly());
  }

  @Override
  void extend(Update update) {
    if (update.contains(target.name())) {
      update.drop(target.name());
    }
    update.fork(source.name(), target.name(), settings);
    update.drop(source.name());
  }

  @Override
  void prepareMaps(Checkpoint saved) {
    if (moved == null) {
      StackedTree tree = saved.tree(target.name());
      moved = source.contents().settle(saved, tree).derive(tree, saved, tree);
    }
  }

  @Override
  void changeMaps(Checkpoint saved) {
    super.changeMaps(saved);
    maps.rename(source, target, settings, Objects.requireNonNull(moved));
  }
}
