package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Prefetch;
import io.masstree.cursor.Frame;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A traversal of all values. It copies them out a border node at a time, and so reads few keys:
 * only those from which it would go on after a race with a writer.
 */
public final class ValueScan extends Traversal {
  private final @Nullable Object[] run;

  private ValueScan(Trie<?> trie) {
    super(trie);
    run = new Object[trie.shape.width()];
  }

  /** Passes each value to {@code action}, in key order and under no lock. */
  public static <V> void forEach(Trie<V> trie, Consumer<? super V> action) {
    trie.gate.finishRemovals();
    ValueScan scan = new ValueScan(trie);
    for (boolean on = scan.toEdge(FORWARD); on; on = scan.step(FORWARD)) {
      scan.passRun(action);
    }
  }

  /** Passes on the value reached and, unless the node changes, those up to its next link. */
  @SuppressWarnings("NullAway") // What was read at a valid version is a value.
  private <V> void passRun(Consumer<? super V> action) {
    action.accept(Trie.typed(value));
    Frame at = end;
    int length = at.leaf().copyValues(at.index + 1, run);
    if (length > 0 && tryRead(at, at.index + length)) {
      for (int i = 0; i < length; i++) {
        action.accept(Trie.typed(run[i]));
      }
    }
  }

  /** Loads all the children at once. One by one, each would cost two cache misses in a row. */
  @Override
  void entered(Frame frame) {
    Node node = frame.node;
    if (node instanceof BorderNode leaf && !leaf.mayHaveLinks()) {
      return;
    }
    long sum = 0;
    for (int i = 0; i < node.count(); i++) {
      Node child = node.child(i);
      sum += child == null ? 0 : child.count();
    }
    for (int i = 0; i < node.count(); i++) {
      sum += node.child(i) instanceof BorderNode leaf ? Prefetch.forScan(leaf) : 0;
    }
    frame.consume(sum);
  }
}
