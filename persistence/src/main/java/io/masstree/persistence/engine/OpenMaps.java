package io.masstree.persistence.engine;

import io.masstree.persistence.commit.Timeline;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The maps of an open store by name, and the checkpoint that they build on, which stays pinned
 * until every map has moved to the next. Changes need the commit lock, are repeatable, and are kept
 * from open transactions.
 */
final class OpenMaps {
  private final Map<String, MapSlot> slots = new ConcurrentHashMap<>();
  private final Timeline timeline;
  private volatile Checkpoint checkpoint;

  /** Takes over the staged maps, and the caller's pin on its checkpoint. */
  OpenMaps(StagedMaps staged, Timeline timeline) {
    this.timeline = timeline;
    checkpoint = staged.checkpoint();
    for (MapSlot slot : staged.slots()) {
      put(slot);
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

  /** Adds a map, unless it is there. */
  void add(MapSlot slot) {
    if (find(slot.name()) != slot) {
      rebind(List.of(slot.name()), () -> put(slot));
    }
  }

  /** Adds a map, or gives one that is there other contents, as the newest checkpoint has it. */
  void install(MapSlot slot, Contents contents) {
    rebind(List.of(slot.name()), () -> putStored(slot, contents));
  }

  void drop(MapSlot slot) {
    rebind(List.of(slot.name()), () -> remove(slot, "was dropped"));
  }

  /** Puts {@code target} in place of {@code source} and of any other map of its name. */
  void rename(MapSlot source, MapSlot target, MapSettings settings, Contents contents) {
    String fate = "was renamed to '" + target.name() + "'";
    rebind(
        List.of(source.name(), target.name()),
        () -> {
          MapSlot replaced = find(target.name());
          String reason = "the map '" + target.name() + "' was replaced by one of another kind";
          target.configure(settings);
          putStored(target, contents);
          if (replaced != null && replaced != target) {
            replaced.close(reason);
          }
          remove(source, fate);
        });
  }

  private void rebind(Collection<String> names, Runnable change) {
    timeline.rebind(names, this::find, change);
  }

  private void put(MapSlot slot) {
    slots.put(slot.name(), slot);
  }

  private void putStored(MapSlot slot, Contents contents) {
    slot.publish(contents);
    slot.setStored(true);
    put(slot);
  }

  private void remove(MapSlot slot, String fate) {
    slot.close("the map '" + slot.name() + "' " + fate);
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
    Set<String> names = new HashSet<>(slots.keySet());
    staged.slots().forEach(slot -> names.add(slot.name()));
    rebind(names, () -> replaceAll(staged));
  }

  private void replaceAll(StagedMaps staged) {
    Map<MapSlot, Contents> replacements = new HashMap<>();
    for (MapSlot fresh : staged.slots()) {
      MapSlot known = slots.get(fresh.name());
      if (known != null && !viewsFit(known.settings(), fresh.settings())) {
        remove(known, "was dropped, and one with other codecs has its name");
      }
      MapSlot slot = slots.getOrDefault(fresh.name(), fresh);
      slot.configure(fresh.settings());
      slot.setStored(fresh.isStored());
      replacements.put(slot, fresh.contents());
    }
    MapSlot.publish(replacements);
    replacements.keySet().forEach(this::put);
    for (MapSlot slot : List.copyOf(slots.values())) {
      if (!replacements.containsKey(slot)) {
        remove(slot, "was dropped or renamed");
      }
    }
    moveTo(staged.checkpoint());
  }

  /** A map's codecs never change, so others mean that a new map has taken its name. */
  static boolean viewsFit(MapSettings known, MapSettings fresh) {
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
