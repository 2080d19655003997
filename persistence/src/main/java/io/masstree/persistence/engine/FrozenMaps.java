package io.masstree.persistence.engine;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.tree.PageTree;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The maps of a store at one instant between two commits, for a checkpoint to save. */
final class FrozenMaps {
  private record Frozen(MapSlot slot, MapSettings settings, Contents contents, boolean stored) {}

  private final Map<String, Frozen> maps = new TreeMap<>();

  /** Sets the changes of every map aside, or on an error of none. The caller keeps writers out. */
  FrozenMaps(Collection<MapSlot> slots) {
    Map<MapSlot, Contents> replacements = new HashMap<>();
    for (MapSlot slot : slots) {
      Contents contents = slot.contents().freeze();
      replacements.put(slot, contents);
      maps.put(slot.name(), new Frozen(slot, slot.settings(), contents, slot.isStored()));
    }
    MapSlot.publish(replacements);
  }

  /**
   * Brings {@code update}, which starts from {@code last}, up to these maps.
   *
   * @param slack as for {@link Update#save}
   */
  void save(Checkpoint last, Update update, long slack) {
    Map<Long, Integer> familySizes = new HashMap<>();
    last.maps().values().forEach(map -> familySizes.merge(map.family(), 1, Integer::sum));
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
      Changes changes = map.contents.frozen();
      if (changes != null) {
        // The leaves that a version copies stay with its relatives, so it gets none for free.
        boolean hasRelatives =
            familySizes.getOrDefault(update.map(map.slot.name()).family(), 0) > 1;
        update.save(
            map.slot.name(), changes, hasRelatives ? Math.min(slack, PageTree.LEAF_SIZE) : slack);
      }
    }
  }

  /** Notes that a checkpoint holds these maps. The caller keeps writers out. */
  void markStored() {
    for (Frozen map : maps.values()) {
      map.slot.setStored(true);
    }
  }

  /** Returns new contents with the entries that a map had when it was frozen, which is saved. */
  Contents branch(String name, Checkpoint saved) {
    StackedTree tree = saved.tree(name);
    Contents source = Objects.requireNonNull(maps.get(name)).contents.settle(saved, tree);
    return source.derive(tree, saved, tree);
  }
}
