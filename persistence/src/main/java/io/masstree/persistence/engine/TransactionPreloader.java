package io.masstree.persistence.engine;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Turns;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.Workspace;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.stratum.Range;
import java.util.List;

/**
 * Uses the classes of transactions once, before the first of them begins. A process that only reads
 * has had no rehearsal of them.
 *
 * <p>A class whose initialiser runs out of stack is broken until the JVM exits. So first uses
 * happen here, after a check for room that can fail harmlessly. This class has no initialiser.
 */
final class TransactionPreloader {
  private static volatile boolean isDone;

  private TransactionPreloader() {}

  static void ensureDone() {
    if (!isDone) {
      Headroom.requireStack();
      exercise();
      isDone = true;
    }
  }

  private static void exercise() {
    MapSlot slot = new MapSlot("preloaded", MapSettings.DEFAULT, Contents.empty(false));
    Workspace workspace = new Workspace(slot.contents());
    for (byte key : new byte[] {2, 0}) {
      workspace.get(new byte[] {key});
      workspace.write(new byte[] {key}, new byte[0]);
    }
    workspace.reads().sort();
    Cursor<byte[]> cursor = workspace.cursor(Masstree.create(), () -> {});
    cursor.next();
    workspace.size();
    workspace.removeRange(Range.ALL);
    Commit commit = new Commit();
    commit.addAll(slot, workspace);
    List.of(commit).subList(0, 1).iterator().next(); // A group lists its staged commits so.
    Turns.backOff(1);
  }
}
