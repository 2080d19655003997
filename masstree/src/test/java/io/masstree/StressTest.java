package io.masstree;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Eight threads write, read, scan, remove ranges, take snapshots and write to forks, on one tree.
 * Every snapshot must hold, of each writer, a prefix of its history that was current at the time.
 *
 * <p>{@code -Dstress.seconds=N} goes on for that long, and {@code -Dstress.seed=N} sets the seed of
 * the first round. A seed fixes each thread's calls, but not how they interleave.
 */
class StressTest {
  private static final Duration DURATION = Duration.ofSeconds(Long.getLong("stress.seconds", 0));
  private static final long FIRST_SEED = Long.getLong("stress.seed", 0);

  private static final int THREADS = 8;
  private static final int LEAST_ROUNDS = 16;
  private static final int WRITES_PER_THREAD = 10_000;

  /** Few keys make threads meet in one node, and many make a deep tree. */
  private static final int[] KEYS_PER_THREAD = {3, 15, 80, 400};

  @ParameterizedTest
  @MethodSource(ThreadKind.AVAILABLE)
  void snapshotsUnderLoadMatchAPrefixOfEachWritersHistory(ThreadKind kind) {
    Instant end = Instant.now().plus(DURATION);
    long rounds = 0;
    long snapshots = 0;
    for (; rounds < LEAST_ROUNDS || Instant.now().isBefore(end); rounds++) {
      long seed = FIRST_SEED + rounds;
      try {
        snapshots += new Round(seed).run(kind);
      } catch (Exception | AssertionError e) {
        throw new AssertionError("the round with -Dstress.seed=" + seed + " failed", e);
      }
    }

    long writes = rounds * THREADS * WRITES_PER_THREAD;
    System.out.printf("%,d rounds, %,d writes, %,d snapshots%n", rounds, writes, snapshots);
    assertThat(snapshots).isGreaterThan(rounds * THREADS);
  }

  /** A snapshot, and the writes that each writer had finished just before and just after it. */
  private record Sighting(Snapshot<Long> snapshot, List<Integer> before, List<Integer> after) {}

  private static final class Round {
    private final Masstree<Long> tree;
    private final List<StressWriter> writers = new ArrayList<>();
    private final Queue<Sighting> sightings = new ConcurrentLinkedQueue<>();
    private final Queue<Masstree<Long>> forks = new ConcurrentLinkedQueue<>();

    Round(long seed) {
      List<Shape> shapes = Trees.shapes();
      tree = Trees.of(shapes.get(Math.floorMod(seed, shapes.size())));
      int keys = KEYS_PER_THREAD[Math.floorMod(seed / shapes.size(), KEYS_PER_THREAD.length)];
      Random seeds = new Random(seed);
      for (int i = 0; i < THREADS; i++) {
        writers.add(new StressWriter(i, tree, seeds.nextLong(), keys, WRITES_PER_THREAD));
      }
    }

    /** Returns the number of snapshots checked. */
    int run(ThreadKind kind) throws Exception {
      Threads.race(kind, THREADS, number -> work(writers.get(number)));

      sightings.forEach(this::check);
      forks.forEach(Trees::check);
      NavigableMap<byte[], Long> all = Trees.model();
      writers.forEach(writer -> all.putAll(writer.model));
      Trees.check(tree, all);
      return sightings.size();
    }

    private void work(StressWriter writer) {
      Runnable branch = () -> branch(writer);
      for (int i = 0; i < WRITES_PER_THREAD; i++) {
        writer.step(branch);
      }
    }

    private void branch(StressWriter writer) {
      List<Integer> before = progress();
      Snapshot<Long> snapshot = tree.snapshot();
      sightings.add(new Sighting(snapshot, before, progress()));
      if (writer.written() % 4 == 0) {
        ravage(snapshot.fork(), writer);
      }
    }

    /** Empties a fork, which locks and retires nodes that the tree and its snapshots still use. */
    private void ravage(Masstree<Long> fork, StressWriter writer) {
      long others = fork.size() - writer.model.size();
      writer.model.forEach((key, value) -> assertThat(fork.remove(key)).isEqualTo(value));
      forks.add(fork.fork());
      byte[] middle = SampleKeys.hex("7f80007f80ff008080");
      assertThat(fork.removeRange(middle, null) + fork.removeRange(new byte[0], middle))
          .isEqualTo(others);
      forks.add(fork);
    }

    private List<Integer> progress() {
      return writers.stream().map(StressWriter::written).toList();
    }

    private void check(Sighting sighting) {
      long[] fingerprints = new long[THREADS];
      long entries = 0;
      for (Cursor<Long> cursor = sighting.snapshot().cursor(); cursor.next(); entries++) {
        byte[] key = cursor.key();
        fingerprints[StressWriter.ownerOf(key)] += StressWriter.hashOf(key, cursor.value());
      }
      assertThat(sighting.snapshot().size()).isEqualTo(entries);
      for (int i = 0; i < THREADS; i++) {
        int least = sighting.before().get(i);
        int most = sighting.after().get(i) + 1;
        assertThat(writers.get(i).had(fingerprints[i], least, most))
            .as("a snapshot holds the first %d to %d writes of thread %d", least, most, i)
            .isTrue();
      }
      Trees.check(sighting.snapshot());
    }
  }
}
