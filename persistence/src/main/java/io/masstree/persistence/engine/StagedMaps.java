package io.masstree.persistence.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.log.LogEnd;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogReader;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.stratum.StackedTree;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The maps of a store, out of readers' sight: a checkpoint, and log records replayed on it. */
final class StagedMaps implements Records.Visitor {
  /** The log position of a store whose creation has not reached its first segment. */
  static final long NO_LOG = 0;

  private final Checkpoint checkpoint;
  private final boolean paged;
  private final Map<String, MapSlot> slots = new HashMap<>();

  private StagedMaps(Checkpoint checkpoint, boolean paged) {
    this.checkpoint = checkpoint;
    this.paged = paged;
  }

  /** Returns the maps of a checkpoint. Resident forks come to share nodes as they share pages. */
  static StagedMaps of(Checkpoint checkpoint, boolean paged) {
    checkpoint.requireFiles();
    StagedMaps staged = new StagedMaps(checkpoint, paged);
    staged.loadMissing();
    return staged;
  }

  /** Returns independent copies of maps that build on {@code checkpoint}. */
  static StagedMaps copyOf(Collection<MapSlot> maps, Checkpoint checkpoint, boolean paged) {
    StagedMaps staged = new StagedMaps(checkpoint, paged);
    for (MapSlot map : maps) {
      staged.add(map.name(), map.settings(), map.contents().fork()).setStored(map.isStored());
    }
    return staged;
  }

  /** Returns the maps of a newer checkpoint, at the cost of its differences from this one. */
  StagedMaps advanceTo(Checkpoint newer) {
    newer.requireFiles();
    try {
      return patchedTo(newer);
    } catch (StoreDamagedException e) {
      // POSIX may have dropped the pin, so that this checkpoint's pages were reused.
      return of(newer, paged);
    }
  }

  private StagedMaps patchedTo(Checkpoint newer) {
    StagedMaps staged = new StagedMaps(newer, paged);
    for (StoredMap map : newer.maps().values()) {
      StoredMap before = checkpoint.map(map.name());
      MapSlot slot = slots.get(map.name());
      if (before != null && slot != null && slot.isStored() && before.id() == map.id()) {
        // After merges alone, the entries are those that were saved.
        StackedTree saved = newer.number() == checkpoint.number() ? map.tree() : before.tree();
        staged.load(map, slot.contents().derive(saved, newer, map.tree()));
      }
    }
    staged.loadMissing();
    return staged;
  }

  /** Loads the oldest maps first, and each fork from its parent or else from a relative. */
  private void loadMissing() {
    TreeMap<Long, StoredMap> byId = new TreeMap<>();
    for (StoredMap map : checkpoint.maps().values()) {
      byId.put(map.id(), map);
    }
    Map<Long, StoredMap> latestOfFamily = new HashMap<>();
    for (StoredMap map : byId.values()) {
      StoredMap relative = latestOfFamily.put(map.family(), map);
      StoredMap model = byId.getOrDefault(map.parentId(), relative);
      MapSlot loaded = model == null ? null : slots.get(model.name());
      if (slots.containsKey(map.name())) {
        continue;
      }
      if (model == null || loaded == null) {
        load(map, Contents.empty(paged).derive(StackedTree.empty(), checkpoint, map.tree()));
      } else {
        load(map, loaded.contents().derive(model.tree(), checkpoint, map.tree()));
      }
    }
  }

  private void load(StoredMap map, Contents contents) {
    add(map.name(), map.settings(), contents).setStored(true);
  }

  private MapSlot add(String name, MapSettings settings, Contents contents) {
    MapSlot slot = new MapSlot(name, settings, contents);
    slots.put(name, slot);
    return slot;
  }

  Checkpoint checkpoint() {
    return checkpoint;
  }

  Collection<MapSlot> slots() {
    return slots.values();
  }

  /** Replays the log from {@code start}, and returns where it ends. */
  LogEnd replay(LogFiles files, LogEnd start) {
    return start.segment() == NO_LOG
        ? start
        : LogReader.replay(files, start, checkpoint.number(), this);
  }

  @Override
  public boolean visit(Operation operation, String map, byte[] key, byte @Nullable [] value) {
    MapSlot slot = slots.get(map);
    if (operation == Operation.DEFINE) {
      define(slot == null ? create(map) : slot, key, value);
    } else if (slot == null) {
      return false;
    } else if (operation == Operation.DROP) {
      slots.remove(map);
    } else if (operation == Operation.REMOVE_RANGE) {
      slot.contents().removeRange(new Range(key, value), null);
    } else {
      slot.contents().writeBlind(key, value);
    }
    return true;
  }

  MapSlot create(String map) {
    return add(map, MapSettings.DEFAULT, Contents.empty(paged));
  }

  private static void define(MapSlot slot, byte[] keyCodec, byte @Nullable [] valueCodec) {
    String values = valueCodec == null ? "" : new String(valueCodec, UTF_8);
    slot.configure(
        new MapSettings(slot.settings().readOnly(), new String(keyCodec, UTF_8), values));
  }
}
