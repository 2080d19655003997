package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.masstree.persistence.StoreOptions.Mode;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Power losses and kills at every step of commits, checkpoints, forks, compaction and recovery. */
class CrashTest {
  private static final int STATES_PER_MODE = 5_000;
  private static final int SOAK_STATES_PER_MODE = 500_000;
  private static final int STATES_TO_NOTICE = 30_000;

  /**
   * Opening heals the second header, which matters only once the first is damaged. A new page file
   * syncs its directory, as opening it does again.
   */
  private static final String SECOND_LINES_OF_DEFENCE =
      ".*Header\\.settle.*|.*NewPageFile\\.create.*PageFile\\.open.*";

  @InBothModes
  void everyCrashLeavesAPrefixWithAllAcknowledgedCommits(Mode mode) {
    new CrashRun(mode, step -> false).check(0, STATES_PER_MODE);
  }

  @Tag("soak")
  @ParameterizedTest
  @EnumSource
  void soDoManyMoreCrashes(Mode mode) {
    CrashRun run = new CrashRun(mode, step -> false);
    run.check(mode == Mode.PAGED ? 1_000_000 : 2_000_000, SOAK_STATES_PER_MODE);
    System.out.println(mode + ": " + run.states() + " crash states");
  }

  @Test
  void theCrashesNoticeTheRemovalOfEachSync() {
    Set<String> sites = new TreeSet<>();
    new CrashRun(Mode.PAGED, step -> noteAndKeep(callSite(), sites)).check(0, 2_000);
    sites.removeIf(site -> site.matches(SECOND_LINES_OF_DEFENCE));

    assertThat(sites).hasSizeGreaterThanOrEqualTo(15);
    for (String site : sites) {
      CrashRun run = new CrashRun(Mode.PAGED, step -> callSite().equals(site));
      assertThat(catchThrowable(() -> run.check(0, STATES_TO_NOTICE))).as(site).isNotNull();
    }
  }

  private static boolean noteAndKeep(String site, Set<String> sites) {
    sites.add(site);
    return false;
  }

  /** Names the line that asks for a sync, and the line that called its method. */
  private static String callSite() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .dropWhile(frame -> !frame.getClassName().contains(".io."))
                    .dropWhile(frame -> frame.getClassName().matches(".*\\.(io|monitor)\\..*"))
                    .limit(2)
                    .map(frame -> frame.toStackTraceElement().toString())
                    .collect(Collectors.joining(" from ")));
  }
}
