package io.masstree.trie;

import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import io.masstree.Trees;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.trie.WriteGate.Stripe;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A thread that has to wait parks, holds no node meanwhile, and goes on when it may. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitingTest {
  private static final int KEYS = 20;

  private final Masstree<Integer> tree = Trees.of(Trees.SMALL);
  private final Trie<Integer> trie = Trees.trieOf(tree);

  @BeforeEach
  void fillThreeLeaves() {
    for (int i = 0; i < KEYS; i++) {
      tree.put(number(i), i);
    }
  }

  @Test
  void interruptedReaderParksAndKeepsItsInterrupt() throws Exception {
    FutureTask<Boolean> reader =
        new FutureTask<>(
            () -> {
              Thread.currentThread().interrupt();
              return tree.get(number(KEYS - 1)) != null && Thread.interrupted();
            });

    whileLastLeafIsHeld(() -> startAndAwaitParking(reader));

    assertThat(reader.get()).isTrue();
  }

  @Test
  void rangeRemovalHoldsNoNodeWhileItWaitsForOne() throws Exception {
    FutureTask<Long> removal = new FutureTask<>(() -> tree.removeRange(new byte[0], null));

    whileLastLeafIsHeld(
        () -> {
          startAndAwaitParking(removal);
          assertThat(trie.anchor.isLocked() || trie.root().isLocked()).isFalse();
          // The removal has listed this node, and now has to go in parts.
          assertThat(tree.remove(number(0))).isZero();
        });

    assertThat(removal.get()).isEqualTo(KEYS - 1);
    Trees.check(tree, Trees.model());
  }

  @Test
  void snapshotParksForAWriterAndLaterWritersParkForIt() throws Exception {
    Stripe stripe = trie.gate.enter(null);
    FutureTask<Long> snapshot = parked(() -> tree.snapshot().size());
    FutureTask<Integer> writer = parked(() -> tree.put(number(KEYS), 0));

    stripe.exit(stripe.word & Stripe.SHARE);

    assertThat(snapshot.get()).isEqualTo(KEYS);
    assertThat(writer.get()).isNull();
  }

  @Test
  void sizeWaitsOnlyForTheFirstWriterThatItMeets() throws Exception {
    Stripe stripe = trie.gate.enter(trie.cursors().stripe);
    stripe.exit(stripe.word & Stripe.SHARE);
    assertThat(trie.gate.enter(stripe)).isSameAs(stripe);
    FutureTask<Long> size = parked(tree::size);

    stripe.exit((stripe.word & Stripe.SHARE) + Stripe.ENTRY);

    assertThat(size.get()).isEqualTo(KEYS + 1);
    assertThat(trie.gate.enter(stripe)).isSameAs(stripe);
    assertThat(tree.size()).isEqualTo(KEYS + 1);
  }

  private void whileLastLeafIsHeld(Runnable action) {
    Node leaf = trie.root().child(trie.root().count() - 1);
    assertThat(new Replacement(leaf, leaf.stableVersion()).tryCommit(action)).isTrue();
  }

  private static <T> FutureTask<T> parked(Callable<T> call) {
    FutureTask<T> task = new FutureTask<>(call);
    startAndAwaitParking(task);
    return task;
  }

  private static void startAndAwaitParking(FutureTask<?> task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    while (thread.getState() != Thread.State.TIMED_WAITING) {
      assertThat(task.isDone()).as("finished without waiting").isFalse();
      Thread.onSpinWait();
    }
  }
}
