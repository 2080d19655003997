package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;

/**
 * Virtual threads that wake each other fill the carriers' own queues. A thread that yields goes to
 * the back of another queue, and must not hold anything that they wait for.
 */
@EnabledForJreRange(min = JRE.JAVA_21)
class VirtualThreadsTest {
  private static final int TEAMS = 40;
  private static final int TEAM_SIZE = 5;
  private static final int ROUNDS = 400;
  private static final int WRITES_PER_ROUND = 60;

  private final Masstree<Integer> tree = Masstree.create();
  private final LongAdder balance = new LongAdder();

  @Test
  void teamsOfWritersFinishWhileTheTreeIsClearedAndFrozen() throws Exception {
    Phaser[] teams =
        Stream.generate(() -> new Phaser(TEAM_SIZE)).limit(TEAMS).toArray(Phaser[]::new);

    Threads.race(
        ThreadKind.VIRTUAL, TEAMS * TEAM_SIZE, thread -> work(thread, teams[thread % TEAMS]));

    assertThat(tree.size()).isEqualTo(balance.sum());
    Trees.check(tree);
  }

  private void work(int thread, Phaser team) {
    Random random = new Random(thread);
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < WRITES_PER_ROUND; i++) {
        byte[] folder = concat(number(random.nextInt(3)), number(random.nextInt(4)));
        byte[] key = concat(folder, number(random.nextInt(150)));
        balance.add(tree.put(key, i) == null ? 1 : 0);
      }
      if (thread < TEAMS && random.nextInt(10) == 0) {
        balance.add(-tree.removeRange(new byte[0], null));
      } else if (thread == TEAMS) {
        tree.snapshot();
      }
      if (thread < TEAMS) {
        LockSupport.parkNanos(1_000);
      }
      team.arriveAndAwaitAdvance();
    }
  }
}
