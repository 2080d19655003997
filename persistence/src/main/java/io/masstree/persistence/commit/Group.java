package io.masstree.persistence.commit;

import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Commits that share a write to the log. Staging shows readers nothing, and can be abandoned.
 *
 * <p>Puts and removals go into the live trees after logging, commit by commit. A group with a range
 * removal or a huge batch is applied to forks before logging, and the forks replace the live trees
 * afterwards. Either way, each commit is decided as if the earlier ones had taken effect.
 */
final class Group {
  /** Beyond this, a fork costs less than looking for a commit's expected keys in the others. */
  private static final int MAX_LOOKUPS = 4096;

  final Timeline timeline;
  private final List<Commit> commits;
  private final @Nullable Map<MapSlot, Contents> drafts;
  private boolean hasWrites;
  private int writers;
  private int staged;
  private int applied;
  private boolean shown;

  private Group(List<Commit> commits, Timeline timeline) {
    this.commits = commits;
    this.timeline = timeline;
    this.drafts = fitsInPlace(commits) ? null : new HashMap<>();
  }

  /**
   * Decides the commits, and drafts the records of the accepted ones if there is a log. One that
   * fails keeps its failure, and as it may have left a part of itself, the others start again.
   */
  static Group stage(List<Commit> commits, Timeline timeline, @Nullable LogWriter log) {
    while (true) {
      Group group = new Group(commits, timeline);
      if (group.tryStage(log == null ? null : log.draft())) {
        return group;
      }
    }
  }

  private static boolean fitsInPlace(List<Commit> commits) {
    for (int i = 0; i < commits.size(); i++) {
      Commit commit = commits.get(i);
      if (!commit.fitsInPlace() || (long) commit.expectedKeys() * i > MAX_LOOKUPS) {
        return false;
      }
    }
    return true;
  }

  private boolean tryStage(@Nullable Records records) {
    for (; staged < commits.size(); staged++) {
      Commit commit = commits.get(staged);
      if (commit.hasFailed()) {
        continue;
      }
      try {
        if (drafts == null ? commit.stageInPlace(this) : commit.stageOn(this, drafts)) {
          hasWrites = true;
          writers += commit.writes().isEmpty() ? 0 : 1;
          if (records != null) {
            commit.log(records);
          }
        }
      } catch (RuntimeException | Error e) {
        commit.fail(e);
        return false;
      }
    }
    return true;
  }

  /** Returns the commits before the one that is being decided. */
  List<Commit> staged() {
    return commits.subList(0, staged);
  }

  /** Returns whether a key has a value, or is absent, after the commits that are staged. */
  boolean holds(MapSlot slot, byte[] key, byte @Nullable [] value) {
    for (int i = staged - 1; drafts == null && i >= 0; i--) {
      Write write = commits.get(i).isAccepted() ? commits.get(i).lastWriteTo(slot, key) : null;
      if (write != null) {
        return Arrays.equals(write.value, value);
      }
    }
    Contents draft = drafts == null ? null : drafts.get(slot);
    return Commit.holds(draft != null ? draft : slot.contents(), key, value);
  }

  boolean hasWrites() {
    return hasWrites;
  }

  /** Returns how many of the commits were accepted and write something. */
  int writers() {
    return writers;
  }

  /** Shows readers the commits, and acknowledges them. After an error, it goes on where it was. */
  void publish() {
    if (drafts != null) {
      publishForks(drafts);
    } else {
      for (; applied < commits.size(); applied++) {
        commits.get(applied).applyInPlace(timeline);
      }
    }
    shown = true;
    for (int i = 0; i < commits.size(); i++) {
      commits.get(i).acknowledge();
    }
  }

  private void publishForks(Map<MapSlot, Contents> forks) {
    if (shown) {
      return;
    }
    timeline.changing = true;
    try {
      for (Commit commit : commits) {
        if (commit.isAccepted()) {
          commit.prepareMaps(timeline);
        }
      }
      MapSlot.publish(forks);
      shown = true;
    } finally {
      timeline.changing = false;
    }
  }

  /** Completes the only commit, which has taken effect, while all its maps are still there. */
  void finish() {
    commits.get(0).finishInPlace();
  }

  /**
   * Returns whether the only commit took effect, although an error came out of {@link #publish}.
   *
   * @param key the key of its last write, since the array that it borrowed may have changed
   */
  boolean hasShown(byte[] key) {
    return shown || (drafts == null && commits.get(0).tookEffectAt(key));
  }
}
