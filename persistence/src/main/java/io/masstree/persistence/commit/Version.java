package io.masstree.persistence.commit;

import io.masstree.persistence.map.MapSlot;
import java.util.List;

/** A snapshot or fork of a map that lives only in memory. Its commits skip the log. */
public final class Version implements MapHost, AutoCloseable {
  private final Mutex lock = new Mutex();

  /** Stays empty, since a version has no transactions. */
  private final Timeline timeline = new Timeline();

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
  public void commit(Commit commit) {
    lock.runOutOfTurn(() -> Group.stage(List.of(commit), timeline, null).publish());
    commit.conclude();
  }

  @Override
  public Version branch(MapSlot source, boolean readOnly) {
    return lock.call(() -> versions.open(source, readOnly));
  }

  @Override
  public void close() {
    lock.run(
        () -> {
          slot.close("this version of the map '" + slot.name() + "' is closed");
          release.run();
        });
  }
}
