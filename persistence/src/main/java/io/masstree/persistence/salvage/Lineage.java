package io.masstree.persistence.salvage;

import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.tree.Origin;
import java.util.HashMap;
import java.util.Map;

/** Which leaves may belong to a map: its own, and its ancestors' from before each fork. */
final class Lineage {
  private final long family;

  /** For the map and each known ancestor, the last checkpoint that the map can have leaves of. */
  private final Map<Long, Long> limits = new HashMap<>();

  /** The map whose parent is unknown, because it has none or the parent was dropped. */
  private final MapEntry oldestKnown;

  Lineage(MapEntry map, Catalog catalog) {
    Map<Long, MapEntry> mapsById = new HashMap<>();
    catalog.maps().values().forEach(other -> mapsById.put(other.id(), other));
    family = map.family();
    limits.put(map.id(), Long.MAX_VALUE);
    MapEntry child = map;
    for (MapEntry parent = mapsById.get(child.parentId());
        parent != null;
        parent = mapsById.get(child.parentId())) {
      limits.put(parent.id(), child.inheritsUpTo());
      child = parent;
    }
    oldestKnown = child;
  }

  /**
   * Returns whether the leaf may be the map's. A copy of the file gives each shared leaf to one of
   * its maps, so this can also miss one, which the sum of the checksums then shows.
   */
  boolean mayInclude(Survivors.Leaf leaf) {
    Origin origin = leaf.origin();
    long written = origin.checkpoint();
    Long limit = limits.get(origin.mapId());
    if (limit != null) {
      return written <= limit;
    }
    return origin.family() == family
        && origin.mapId() <= oldestKnown.parentId()
        && written <= oldestKnown.inheritsUpTo();
  }
}
