package io.masstree.persistence.commit;

import io.masstree.persistence.log.LogWriter;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Commits that share a write to the log. Staging does all that can fail, and shows readers nothing.
 *
 * <p>Independent writes of single keys go into the live trees after logging. Any other group is
 * applied to forks before logging, where each commit sees the earlier ones, and the forks replace
 * the live trees afterwards.
 */
final class Group {
  private final List<Commit> commits;
  private final @Nullable Map<MapSlot, Contents> drafts;

  /** Stages the commits. One that fails is left out, and keeps its failure. */
  Group(List<Commit> commits) {
    this.commits = commits;
    this.drafts = fitsInPlace(commits) ? null : new HashMap<>();
    for (int i = 0; i < commits.size(); i++) {
      stage(commits.get(i), drafts);
    }
  }

  private static boolean fitsInPlace(List<Commit> commits) {
    for (int i = 0; i < commits.size(); i++) {
      Commit commit = commits.get(i);
      if (!commit.isOneKey() || (commit.isConditional() && commits.size() > 1)) {
        return false;
      }
    }
    return true;
  }

  private static void stage(Commit commit, @Nullable Map<MapSlot, Contents> drafts) {
    try {
      if (drafts == null) {
        commit.stageInPlace();
      } else {
        commit.stageOn(drafts);
      }
    } catch (RuntimeException e) {
      commit.fail(e);
    }
  }

  /** Adds the accepted commits to the log, and returns whether there were any. */
  boolean log(LogWriter log) {
    boolean any = false;
    for (int i = 0; i < commits.size(); i++) {
      if (commits.get(i).isAccepted()) {
        commits.get(i).log(log.records());
        log.endCommit();
        any = true;
      }
    }
    return any;
  }

  void publish() {
    if (drafts != null) {
      MapSlot.publish(drafts);
      return;
    }
    for (int i = 0; i < commits.size(); i++) {
      if (commits.get(i).isAccepted()) {
        commits.get(i).applyInPlace();
      }
    }
  }
}
