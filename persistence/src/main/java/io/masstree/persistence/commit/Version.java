package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;
import java.util.List;

/** A snapshot or fork of a map that lives only in memory. Its commits skip the log. */
public final class Version implements MapHost, AutoCloseable {
  private final MapSlot slot;
  private final Versions versions;
  private final Runnable release;

  Version(MapSlot slot, Versions versions, Runnable release) {
    this.slot = slot;
    this.versions = versions;
    this.release = release;
  }

  public MapSlot slot() {
    return slot;
  }

  @Override
  public synchronized void commit(Commit commit) {
    new Group(List.of(commit)).publish();
    commit.conclude();
  }

  @Override
  public synchronized Version branch(MapSlot source, boolean readOnly) {
    return versions.open(source, readOnly);
  }

  @Override
  public synchronized void close() {
    slot.close("this version of the map '" + slot.name() + "' is closed");
    release.run();
  }
}
