package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Leaf;
import io.masstree.merkle.trie.Node.Stub;
import java.util.Arrays;

/**
 * Decodes what {@link NodeWriter} writes, from bytes that nobody vouches for. A trie has one
 * encoding, and all else is refused with an {@link IllegalArgumentException} that says why.
 */
public final class NodeReader {
  private static final int MAX_DEPTH = Byte.SIZE * Hasher.LENGTH;

  private final Hasher hasher;
  private final byte[] bytes;
  private final boolean withBranchHashes;

  /** No branch lies this deep. */
  private final int floor;

  /** The way to the node that is being read, in as many bits as its depth. */
  private final byte[] way;

  private int position;

  private NodeReader(Hasher hasher, byte[] bytes, boolean withBranchHashes, byte[] way, int floor) {
    this.hasher = hasher;
    this.bytes = bytes;
    this.withBranchHashes = withBranchHashes;
    this.way = way;
    this.floor = floor;
  }

  /** Reads a trie from {@code offset} to the end, and hashes its branches. */
  public static Node trie(Hasher hasher, byte[] bytes, int offset) {
    NodeReader reader = new NodeReader(hasher, bytes, false, new byte[Hasher.LENGTH], MAX_DEPTH);
    reader.position = offset;
    Node root = reader.node(0);
    reader.checkEnd();
    return root;
  }

  /** Reads the page of so many levels that lies under a stub, and checks that it is that stub's. */
  public static Branch page(
      Hasher hasher, byte[] bytes, Stub stub, byte[] path, int depth, int levels) {
    int floor = Math.min(depth + levels, MAX_DEPTH);
    NodeReader reader = new NodeReader(hasher, bytes, true, path.clone(), floor);
    Branch top = hasher.branch(reader.half(depth, false), reader.half(depth, true));
    reader.checkEnd();
    if (!Arrays.equals(top.hash, stub.hash)) {
      throw new IllegalArgumentException("its hash is not the one that its parent holds");
    }
    return top;
  }

  private Node node(int depth) {
    int start = position;
    require(1);
    return switch (bytes[position++]) {
      case NodeWriter.EMPTY -> Node.EMPTY;
      case NodeWriter.LEAF -> leaf(depth, start);
      case NodeWriter.STUB -> stub(start);
      case NodeWriter.BRANCH -> branch(depth, start);
      default -> throw refusal("an unknown kind of node", start);
    };
  }

  private Leaf leaf(int depth, int start) {
    Leaf leaf = new Leaf(hash(), hash());
    if (Edit.comparePrefixes(leaf.path, way, depth) != 0) {
      throw refusal("a leaf that is off its path", start);
    }
    return leaf;
  }

  private Stub stub(int start) {
    byte[] hash = hash();
    if (Arrays.equals(hash, hasher.hashOf(Node.EMPTY))) {
      throw refusal("a stub for an empty subtree", start);
    }
    return new Stub(hash);
  }

  private Branch branch(int depth, int start) {
    if (depth >= floor) {
      throw refusal("a branch that lies too deep", start);
    }
    byte[] hash = withBranchHashes ? hash() : null;
    Node left = half(depth, false);
    Node right = half(depth, true);
    if (!Hasher.needBranch(left, right)) {
      throw refusal("a branch over fewer than two keys", start);
    }
    return hash == null ? hasher.branch(left, right) : new Branch(hash, left, right);
  }

  private Node half(int depth, boolean right) {
    int bit = 0x80 >>> (depth & 7);
    way[depth >>> 3] = (byte) (right ? way[depth >>> 3] | bit : way[depth >>> 3] & ~bit);
    return node(depth + 1);
  }

  private byte[] hash() {
    require(Hasher.LENGTH);
    byte[] hash = new byte[Hasher.LENGTH];
    System.arraycopy(bytes, position, hash, 0, Hasher.LENGTH);
    position += Hasher.LENGTH;
    return hash;
  }

  private void require(int length) {
    if (bytes.length - position < length) {
      throw new IllegalArgumentException("it is cut short");
    }
  }

  private void checkEnd() {
    if (position != bytes.length) {
      throw refusal("more after its end", position);
    }
  }

  private static IllegalArgumentException refusal(String what, int offset) {
    return new IllegalArgumentException("it has " + what + ", at byte " + offset);
  }
}
