package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Branch;
import io.masstree.merkle.trie.Node.Leaf;
import io.masstree.merkle.trie.Node.Stub;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The rules by which keys, values and subtrees are hashed. It belongs to one thread. */
public final class Hasher {
  /** The length of a hash, and so of a path, in bytes. */
  public static final int LENGTH = 32;

  /** In the first byte of a subtree's hash, it tells one key from several. */
  static final int LEAF_BIT = 0x80;

  private static final byte[] EMPTY_HASH = new byte[LENGTH];

  private final Supplier<UnaryOperator<byte[]>> functions;
  private final boolean keysArePaths;
  private final UnaryOperator<byte[]> function;
  private final byte[] pair = new byte[2 * LENGTH];

  /** Makes a hasher. {@code functions} gives each thread the hash function that it may use. */
  public Hasher(Supplier<UnaryOperator<byte[]>> functions, boolean keysArePaths) {
    this.functions = functions;
    this.keysArePaths = keysArePaths;
    this.function = functions.get();
  }

  /** Returns a hasher with the same rules, for another thread. */
  public Hasher fork() {
    return new Hasher(functions, keysArePaths);
  }

  /** Returns the path of a key. */
  public byte[] pathOf(byte[] key) {
    Objects.requireNonNull(key, "key");
    if (!keysArePaths) {
      return hash(key);
    } else if (key.length != LENGTH) {
      throw new IllegalArgumentException(
          "a key that is its own path must have " + LENGTH + " bytes, not " + key.length);
    }
    return key.clone();
  }

  /** Returns the hash of a subtree. The caller must not change it. */
  public byte[] hashOf(Node node) {
    if (node instanceof Stub stub) {
      return stub.hash;
    } else if (node instanceof Branch branch) {
      return branch.hash;
    } else if (node instanceof Leaf leaf) {
      byte[] hash = hashPair(leaf.path, leaf.valueHash);
      hash[0] |= (byte) LEAF_BIT;
      return hash;
    }
    return EMPTY_HASH;
  }

  /** Returns the subtree with these halves, which is no branch unless they have two keys. */
  Node join(Node left, Node right) {
    if (needBranch(left, right)) {
      return branch(left, right);
    }
    return left == Node.EMPTY ? right : left;
  }

  /** Returns whether two halves together have more than one key. */
  static boolean needBranch(Node left, Node right) {
    if (left != Node.EMPTY && right != Node.EMPTY) {
      return true;
    }
    Node only = left == Node.EMPTY ? right : left;
    return only != Node.EMPTY && !only.isSingle();
  }

  Branch branch(Node left, Node right) {
    byte[] hash = hashPair(hashOf(left), hashOf(right));
    hash[0] &= (byte) ~LEAF_BIT;
    return new Branch(hash, left, right);
  }

  private byte[] hashPair(byte[] first, byte[] second) {
    System.arraycopy(first, 0, pair, 0, LENGTH);
    System.arraycopy(second, 0, pair, LENGTH, LENGTH);
    return hash(pair);
  }

  byte[] hash(byte[] input) {
    byte[] hash = function.apply(input);
    if (hash.length != LENGTH) {
      throw new IllegalArgumentException(
          "the hash function must give " + LENGTH + " bytes, not " + hash.length);
    }
    return hash;
  }
}
