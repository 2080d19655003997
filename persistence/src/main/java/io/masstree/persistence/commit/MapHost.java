package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;

/** What orders the writes to a map: its store, or the version in memory that it belongs to. */
public interface MapHost {
  /** Decides and applies a commit. */
  void commit(Commit commit);

  /** Returns a version with the entries that {@code slot} has between two commits. */
  Version branch(MapSlot slot, boolean readOnly);
}
