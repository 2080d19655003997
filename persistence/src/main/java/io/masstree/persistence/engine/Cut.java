package io.masstree.persistence.engine;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeMerge;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The maps of a store at one instant between two commits, for a checkpoint to save. */
final class Cut {
  private record Frozen(MapSlot slot, MapSettings settings, Contents contents, boolean stored) {}

  private final Map<String, Frozen> maps = new TreeMap<>();

  /** Sets the changes of every map aside, or on an error of none. The caller keeps writers out. */
  Cut(Collection<MapSlot> slots) {
    Map<MapSlot, Contents> replacements = new HashMap<>();
    for (MapSlot slot : slots) {
      Contents contents = slot.contents().freeze();
      replacements.put(slot, contents);
      maps.put(slot.name(), new Frozen(slot, slot.settings(), contents, slot.isStored()));
    }
    MapSlot.publish(replacements);
  }

  /** Brings {@code update}, which starts from {@code last}, up to this cut. */
  void save(Checkpoint last, Update update) {
    for (StoredMap stored : last.maps().values()) {
      Frozen map = maps.get(stored.name());
      if (map == null || !map.stored) {
        update.drop(stored.name());
      } else if (!map.settings.equals(stored.settings())) {
        update.configure(stored.name(), map.settings);
      }
    }
    for (Frozen map : maps.values()) {
      if (!map.stored) {
        update.create(map.slot.name(), map.settings);
      }
      if (map.contents.hasFrozen()) {
        TreeMerge merge = update.merge(map.slot.name());
        map.contents.saveFrozen(merge);
        merge.finish();
      }
    }
  }

  /** Notes that a checkpoint holds these maps. The caller keeps writers out. */
  void markStored() {
    for (Frozen map : maps.values()) {
      map.slot.setStored(true);
    }
  }

  /** Returns new contents with the entries that a map had at this cut, which is saved. */
  Contents branch(String name, Checkpoint saved) {
    PageTree tree = treeOf(saved, name);
    Contents source = Objects.requireNonNull(maps.get(name)).contents.settle(saved, tree);
    return source.derive(tree, saved, tree);
  }

  static PageTree treeOf(Checkpoint checkpoint, String name) {
    return Objects.requireNonNull(checkpoint.map(name), name).tree();
  }
}
