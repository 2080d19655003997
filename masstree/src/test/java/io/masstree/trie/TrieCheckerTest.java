package io.masstree.trie;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.Masstree;
import io.masstree.Trees;
import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Replacement;
import io.masstree.bordernode.Slices;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The checker finds each kind of damage, also in a deeper layer. */
class TrieCheckerTest {
  private final Masstree<Integer> tree = Trees.of(Trees.SMALL);
  private final Trie<Integer> trie = Trees.trieOf(tree);

  private Node parent;
  private BorderNode leaf;

  @BeforeEach
  void makeASoundTreeOfTwoLayers() {
    for (int i = 0; i < 20; i++) {
      tree.put(key(i), i);
    }
    Trees.check(tree);
    parent = trie.root().child(0);
    leaf = (BorderNode) parent.child(2);
  }

  @Test
  void nodeLeftLocked() {
    Replacement lock = new Replacement(leaf, leaf.stableVersion());

    assertThat(lock.tryCommit(() -> checkFault("left locked"))).isTrue();
  }

  @Test
  void retiredNodeStillLinked() {
    Replacement retirement = new Replacement(parent, parent.stableVersion());
    retirement.add(leaf, leaf.stableVersion());
    assertThat(retirement.tryCommit(() -> {})).isTrue();

    checkFault("still linked");
  }

  @Test
  void sizeThatDiffersFromTheEntries() {
    leaf.remove(0, Trees.SMALL);

    checkFault("19 entries, but size 20");
  }

  @Test
  void writableNodeBelowAFrozenOne() {
    tree.snapshot();
    trie.root()
        .setChild(
            0, BorderNode.empty(trie.editor().generation, parent.prefix, Slices.MIN, Slices.MAX));

    checkFault("its parent is frozen");
  }

  @Test
  void damagedBorderNodeIsNamedWithItsLayer() {
    leaf.insert(0, key(99), 99, Trees.SMALL);

    checkFault("BorderNode of layer [0000000000000007]", "out of order");
  }

  @Test
  void damagedInteriorNode() {
    parent.setChild(0, leaf);

    checkFault("InteriorNode", "fences of child 0");
  }

  @Test
  void rootThatIsNoFirstLayer() {
    trie.anchor.setChild(0, parent);

    checkFault("no root of a first layer");
  }

  private static byte[] key(int number) {
    return concat(number(7), number(number));
  }

  private void checkFault(String... words) {
    assertThatIllegalStateException()
        .isThrownBy(() -> Trees.check(tree))
        .withMessageContainingAll(words);
  }
}
