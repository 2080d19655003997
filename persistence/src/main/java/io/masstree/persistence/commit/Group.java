package io.masstree.persistence.commit;

import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Commits that share a write to the log. Staging shows readers nothing, and can be abandoned.
 *
 * <p>Independent writes of single keys go into the live trees after logging. Any other group is
 * applied to forks before logging, where each commit sees the earlier ones, and the forks replace
 * the live trees afterwards.
 */
final class Group {
  /** Beyond this, a fork costs less than finding out that a commit is independent of the others. */
  private static final int MAX_COMPARISONS = 256;

  private final List<Commit> commits;
  private final @Nullable Map<MapSlot, Contents> drafts;
  private boolean hasWrites;
  private int applied;
  private boolean shown;

  private Group(List<Commit> commits) {
    this.commits = commits;
    this.drafts = fitsInPlace(commits) ? null : new HashMap<>();
  }

  /**
   * Decides the commits, and drafts the records of the accepted ones if there is a log. One that
   * fails keeps its failure, and as it may have left a part of itself, the others start again.
   */
  static Group stage(List<Commit> commits, @Nullable LogWriter log) {
    while (true) {
      Group group = new Group(commits);
      if (group.tryStage(log == null ? null : log.draft())) {
        return group;
      }
    }
  }

  private static boolean fitsInPlace(List<Commit> commits) {
    for (int i = 0; i < commits.size(); i++) {
      Commit commit = commits.get(i);
      if (!commit.isOneKey() || (long) commit.conditions() * i > MAX_COMPARISONS) {
        return false;
      }
      for (int earlier = 0; commit.conditions() > 0 && earlier < i; earlier++) {
        if (commit.dependsOn(commits.get(earlier))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean tryStage(@Nullable Records records) {
    for (int i = 0; i < commits.size(); i++) {
      Commit commit = commits.get(i);
      if (commit.hasFailed()) {
        continue;
      }
      try {
        if (drafts == null ? commit.stageInPlace() : commit.stageOn(drafts)) {
          hasWrites = true;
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

  boolean hasWrites() {
    return hasWrites;
  }

  /** Shows readers the commits, and acknowledges them. After an error, it goes on where it was. */
  void publish() {
    if (drafts != null) {
      MapSlot.publish(drafts);
    } else {
      for (; applied < commits.size(); applied++) {
        commits.get(applied).applyInPlace();
      }
    }
    shown = true;
    for (int i = 0; i < commits.size(); i++) {
      commits.get(i).acknowledge();
    }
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
