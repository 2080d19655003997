package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.ReadSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a transaction's commit rests on: the names that it looked up, and the keys that it read. */
public final class Premises {
  private final ReadView view;
  private final Collection<String> names;
  private final Map<MapSlot, ReadSet> reads = new HashMap<>();

  public Premises(ReadView view, Collection<String> names) {
    this.view = view;
    this.names = names;
  }

  /** Adds the reads of one map, which are complete. */
  public void add(MapSlot slot, ReadSet keys) {
    if (!keys.isEmpty()) {
      keys.sort();
      reads.put(slot, keys);
    }
  }

  /** Returns why a name no longer stands for the same map, or null if all do. */
  private @Nullable String conflictOfNames(List<Commit> earlier) {
    for (String name : names) {
      if (view.isRebound(name) || isCreatedBy(earlier, name)) {
        return "the map '" + name + "' has been created, dropped, renamed or bulk-loaded";
      }
    }
    return null;
  }

  private static boolean isCreatedBy(List<Commit> commits, String name) {
    for (Commit commit : commits) {
      for (Definition definition : commit.definitions()) {
        if (commit.isAccepted() && definition.creates(name)) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Returns why these no longer hold, or null. It needs the commit lock.
   *
   * @param earlier the commits that come before in the same group, and are not published yet
   */
  @Nullable String conflict(Timeline timeline, List<Commit> earlier) {
    String conflict = conflictOfNames(earlier);
    if (conflict != null || reads.isEmpty()) {
      return conflict;
    }
    for (Commit commit : earlier) {
      MapSlot slot = commit.isAccepted() ? touchedBy(commit) : null;
      if (slot != null) {
        return changed(slot);
      }
    }
    return timeline.conflictOf(view, this);
  }

  /** Returns a map in which a commit writes to what was read, or null. */
  @Nullable MapSlot touchedBy(Commit commit) {
    for (Write write : commit.writes()) {
      if (areTouchedBy(write)) {
        return write.slot;
      }
    }
    return null;
  }

  boolean areTouchedBy(Write write) {
    ReadSet keys = reads.get(write.slot);
    return keys != null && write.touches(keys);
  }

  @Nullable MapSlot anyReadMapChangedSince(long time) {
    for (MapSlot slot : reads.keySet()) {
      if (slot.changedAt() >= time) {
        return slot;
      }
    }
    return null;
  }

  @Nullable MapSlot anyReadMapLoading() {
    for (MapSlot slot : reads.keySet()) {
      if (slot.isLoading()) {
        return slot;
      }
    }
    return null;
  }

  static String changed(MapSlot slot) {
    return "a key or range that it read in the map '" + slot.name() + "' has been written";
  }
}
