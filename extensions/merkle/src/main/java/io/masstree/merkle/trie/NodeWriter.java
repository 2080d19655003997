package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Leaf;
import io.masstree.merkle.trie.Node.Stub;

/** Encodes partial tries in preorder, as docs/merkle.md describes. */
public final class NodeWriter {
  static final byte EMPTY = 0;
  static final byte LEAF = 1;
  static final byte STUB = 2;
  static final byte BRANCH = 3;

  /** A page holds the hashes of its branches, and a proof leaves them to the verifier. */
  private final boolean withBranchHashes;

  private final byte[] bytes;
  private int position;

  private NodeWriter(byte[] header, boolean withBranchHashes, long length) {
    this.withBranchHashes = withBranchHashes;
    this.bytes = new byte[Math.toIntExact(header.length + length)];
    System.arraycopy(header, 0, bytes, 0, header.length);
    this.position = header.length;
  }

  /** Returns a header followed by a trie without the hashes of its branches. */
  public static byte[] trie(byte[] header, Node root) {
    NodeWriter writer = new NodeWriter(header, false, length(root, false));
    writer.write(root);
    return writer.bytes;
  }

  /** Returns the two halves of a branch, with the hashes of the branches in them. */
  public static byte[] page(Branch top) {
    NodeWriter writer =
        new NodeWriter(new byte[0], true, length(top.left, true) + length(top.right, true));
    writer.write(top.left);
    writer.write(top.right);
    return writer.bytes;
  }

  private static long length(Node node, boolean withBranchHashes) {
    if (node instanceof Branch branch) {
      return (withBranchHashes ? 1 + Hasher.LENGTH : 1)
          + length(branch.left, withBranchHashes)
          + length(branch.right, withBranchHashes);
    } else if (node instanceof Leaf) {
      return 1 + 2 * Hasher.LENGTH;
    }
    return node instanceof Stub ? 1 + Hasher.LENGTH : 1;
  }

  private void write(Node node) {
    if (node instanceof Stub stub) {
      bytes[position++] = STUB;
      write(stub.hash);
    } else if (node instanceof Branch branch) {
      bytes[position++] = BRANCH;
      if (withBranchHashes) {
        write(branch.hash);
      }
      write(branch.left);
      write(branch.right);
    } else if (node instanceof Leaf leaf) {
      bytes[position++] = LEAF;
      write(leaf.path);
      write(leaf.valueHash);
    } else {
      bytes[position++] = EMPTY;
    }
  }

  private void write(byte[] hash) {
    System.arraycopy(hash, 0, bytes, position, Hasher.LENGTH);
    position += Hasher.LENGTH;
  }
}
