package io.masstree.persistence.engine;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The maps of an open store by name, and the checkpoint that they build on, which stays pinned
 * until every map has moved to the next. Changes need the commit lock, and are repeatable.
 */
final class OpenMaps {
  private final Map<String, MapSlot> slots = new ConcurrentHashMap<>();
  private volatile Checkpoint checkpoint;

  /** Takes over the staged maps, and the caller's pin on its checkpoint. */
  OpenMaps(StagedMaps staged) {
    checkpoint = staged.checkpoint();
    for (MapSlot slot : staged.slots()) {
      add(slot);
    }
  }

  @Nullable MapSlot find(String name) {
    return slots.get(name);
  }

  Collection<MapSlot> all() {
    return slots.values();
  }

  Checkpoint checkpoint() {
    return checkpoint;
  }

  void add(MapSlot slot) {
    slots.put(slot.name(), slot);
  }

  /** Adds a map, or gives one that is there other contents, as the newest checkpoint has it. */
  void install(MapSlot slot, Contents contents) {
    slot.publish(contents);
    slot.setStored(true);
    add(slot);
  }

  void drop(MapSlot slot) {
    slot.close("the map '" + slot.name() + "' was dropped");
    slots.remove(slot.name());
  }

  /** Moves every map to a checkpoint that holds the same entries, and is alive. */
  void settle(Checkpoint newest) {
    for (MapSlot slot : slots.values()) {
      if (slot.isStored()) {
        slot.publish(slot.contents().settle(newest, newest.tree(slot.name())));
      }
    }
    moveTo(newest);
  }

  /** Shows the staged maps at one instant. Its checkpoint must be alive. */
  void adopt(StagedMaps staged) {
    Map<MapSlot, Contents> replacements = new HashMap<>();
    for (MapSlot fresh : staged.slots()) {
      MapSlot known = slots.get(fresh.name());
      if (known != null && !viewsFit(known.settings(), fresh.settings())) {
        drop(known);
      }
      MapSlot slot = slots.getOrDefault(fresh.name(), fresh);
      slot.configure(fresh.settings());
      slot.setStored(fresh.isStored());
      replacements.put(slot, fresh.contents());
    }
    MapSlot.publish(replacements);
    replacements.keySet().forEach(this::add);
    for (MapSlot slot : List.copyOf(slots.values())) {
      if (!replacements.containsKey(slot)) {
        drop(slot);
      }
    }
    moveTo(staged.checkpoint());
  }

  /** A map's codecs never change, so others mean that a new map has taken its name. */
  private static boolean viewsFit(MapSettings known, MapSettings fresh) {
    return known.keyCodec().isEmpty()
        || (known.keyCodec().equals(fresh.keyCodec())
            && known.valueCodec().equals(fresh.valueCodec()));
  }

  private void moveTo(Checkpoint newest) {
    Checkpoint previous = checkpoint;
    if (newest != previous) {
      if (!newest.tryPin()) {
        throw new AssertionError("the newest checkpoint has expired");
      }
      checkpoint = newest;
      previous.unpin();
    }
  }

  void close(String reason) {
    for (MapSlot slot : slots.values()) {
      slot.close(reason);
    }
  }
}
