package io.masstree.trie;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Generation;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Shape;
import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** A node is complete for a reader that reaches it without validating its parent, as batches do. */
public final class PublicationStress {
  private static final Shape SHAPE = new Shape(3, 1);
  private static final byte[][] KEYS = {{1}, {3}};

  private PublicationStress() {}

  /** A trie of one frozen node with the values 1 and 3, which its first put replaces by a copy. */
  static final class FrozenTrie {
    final Trie<Integer> trie;
    private final Node frozen;

    FrozenTrie() {
      BorderNode root = Trie.emptyRoot(new Generation());
      root.insert(0, KEYS[0], 1, SHAPE);
      root.insert(1, KEYS[1], 3, SHAPE);
      frozen = root;
      trie = new Trie<Integer>(root, 2, SHAPE).fork();
    }

    void put() {
      trie.set(new byte[] {9}, 9);
    }

    /** Returns the copy as soon as it is linked, which is while its parent is still locked. */
    BorderNode awaitCopy() {
      while (true) {
        Node root = trie.root();
        VarHandle.acquireFence();
        if (root != frozen) {
          return (BorderNode) root;
        }
      }
    }
  }

  private static int orZero(Object value) {
    return value instanceof Integer number ? number : 0;
  }

  @JCStressTest
  @Outcome(id = "1, 3", expect = ACCEPTABLE, desc = "The copy has its entries")
  @Outcome(expect = FORBIDDEN, desc = "The copy was seen before it was filled")
  @State
  public static class LinkedNodeIsComplete {
    private final FrozenTrie subject = new FrozenTrie();

    @Actor
    public void copy() {
      subject.put();
    }

    @Actor
    public void follow(II_Result result) {
      BorderNode copy = subject.awaitCopy();
      result.r1 = orZero(copy.value(0));
      result.r2 = copy.count() < 2 ? 0 : orZero(copy.value(1));
    }
  }

  @JCStressTest
  @Outcome(id = "1, 3", expect = ACCEPTABLE, desc = "Both keys are found")
  @Outcome(expect = FORBIDDEN, desc = "A key that was there throughout went missing")
  @State
  public static class BatchFindsTheKeysOfACopiedNode {
    private final FrozenTrie subject = new FrozenTrie();

    @Actor
    public void copy() {
      subject.put();
    }

    @Actor
    public void getAll(II_Result result) {
      int[] values = new int[KEYS.length];
      Trie<Integer> trie = subject.trie;
      subject.awaitCopy();
      Prefetcher.forEach(trie, KEYS, i -> values[i] = orZero(trie.get(KEYS[i])));
      result.r1 = values[0];
      result.r2 = values[1];
    }
  }
}
