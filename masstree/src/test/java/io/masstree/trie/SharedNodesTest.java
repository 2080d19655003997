package io.masstree.trie;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.SampleKeys;
import io.masstree.Snapshot;
import io.masstree.Trees;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Visits;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A version does not notice what another does to the nodes that they share. */
class SharedNodesTest {
  private static final double SAME = 1.05;

  private final Random random = new Random(1);
  private final List<byte[]> keys =
      Stream.generate(() -> SampleKeys.url(random)).limit(50_000).toList();
  private final Masstree<Integer> tree = treeOfKeys();

  @AfterEach
  void checkTree() {
    Trees.check(tree);
  }

  @Test
  void clearingAForkLocksAndMarksNoNodeOfTheOriginal() {
    List<Node> nodes = nodesOf(tree);
    List<Integer> versions = nodes.stream().map(Node::stableVersion).toList();
    Masstree<Integer> fork = tree.fork();

    assertThat(fork.removeRange(new byte[0], null)).isEqualTo(keys.size());

    assertThat(nodes.stream().map(Node::stableVersion).toList()).isEqualTo(versions);
    assertThat(fork.getAll(keys)).containsOnlyNulls();
  }

  @Test
  void originalIsAsQuickAfterAForkHasCopiedEveryNode() {
    double before = visitsPerGet(tree, 0);
    Masstree<Integer> fork = tree.fork();

    keys.forEach(key -> fork.put(key, 1));

    assertThat(visitsPerGet(tree, 0)).isLessThan(SAME * before);
  }

  @Test
  void snapshotIsAsQuickAfterItsTreeHasRemovedEveryKey() {
    Snapshot<Integer> snapshot = tree.snapshot();
    double before = visitsPerGet(snapshot, 0);

    keys.forEach(tree::remove);

    assertThat(visitsPerGet(snapshot, 0)).isLessThan(SAME * before);
  }

  @Test
  void originalSeesItsOwnWritesToNodesThatAForkDroppedFirst() {
    Masstree<Integer> fork = tree.fork();
    keys.forEach(key -> fork.put(key, 1));
    double shared = visitsPerGet(tree, 0);

    for (byte[] key : keys) {
      tree.put(key, 2);
      tree.get(keys.get(random.nextInt(keys.size())));
      assertThat(tree.get(key)).isEqualTo(2);
    }

    assertThat(visitsPerGet(tree, 2)).isLessThan(SAME * shared);
  }

  /** Checks every value, and counts the visits once the searches have filled the caches. */
  private double visitsPerGet(OrderedMap<Integer> map, int value) {
    Runnable gets = () -> assertThat(keys.stream().allMatch(key -> map.get(key) == value)).isTrue();
    gets.run();
    gets.run();
    return (double) Visits.during(gets) / keys.size();
  }

  private Masstree<Integer> treeOfKeys() {
    Masstree<Integer> filled = Masstree.create();
    keys.forEach(key -> filled.put(key, 0));
    return filled;
  }

  private static List<Node> nodesOf(Masstree<?> tree) {
    List<Node> nodes = new ArrayList<>(List.of(Trees.trieOf(tree).root()));
    for (int listed = 0; listed < nodes.size(); listed++) {
      Node node = nodes.get(listed);
      for (int i = 0; i < node.count(); i++) {
        if (node.child(i) != null) {
          nodes.add(node.child(i));
        }
      }
    }
    return nodes;
  }
}
