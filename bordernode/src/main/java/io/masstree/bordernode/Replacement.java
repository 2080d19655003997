package io.masstree.bordernode;

import java.util.Arrays;

/**
 * Nodes that leave a tree together, each at the version at which it was seen. Either an edit of
 * their parent takes them out and all are retired, or nothing changes. No lock outlives the
 * attempt, whatever is thrown.
 */
public final class Replacement {
  /** The parent, and then the nodes that leave. */
  private Node[] nodes = new Node[3];

  private int[] versions = new int[3];
  private int count;
  private boolean isCommitted;

  /** Starts a replacement below {@code parent}, which was seen at {@code version}. */
  public Replacement(Node parent, int version) {
    append(parent, version);
  }

  /** Adds a node that leaves the tree. */
  public void add(Node node, int version) {
    if (count == nodes.length) {
      versions = Arrays.copyOf(versions, 2 * count);
      nodes = Arrays.copyOf(nodes, 2 * count);
    }
    append(node, version);
  }

  private void append(Node node, int version) {
    nodes[count] = node;
    versions[count++] = version;
  }

  /** Returns the number of nodes that leave. */
  public int size() {
    return count - 1;
  }

  /** Returns a node that leaves, in the order of adding. */
  public Node node(int index) {
    return nodes[index + 1];
  }

  /**
   * Runs {@code edit} with the parent and all the nodes locked, unless one has changed. It never
   * waits for a lock.
   *
   * @param edit changes the parent; if it throws, it must have changed no entry
   */
  public boolean tryCommit(Runnable edit) {
    return OutOfLine.call(Replacement::commit, this, edit).isCommitted;
  }

  /** Returns this, since boxing a result would be a call that can fail. */
  private Replacement commit(Runnable edit) {
    int locked = 0;
    try {
      while (locked < count && nodes[locked].tryLock(versions[locked])) {
        locked++;
      }
      if (locked == count) {
        OutOfLine.run(edit);
        isCommitted = true;
      }
    } finally {
      // No call, so this cannot fail. The parent comes last, when the others are retired.
      while (--locked >= 0) {
        int mark = isCommitted && locked > 0 ? Versioned.OBSOLETE : 0;
        nodes[locked].version = (versions[locked] | mark) + Versioned.STEP;
      }
    }
    return this;
  }
}
