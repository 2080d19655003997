package io.masstree.merkle;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.merkle.trie.Edit;
import io.masstree.merkle.trie.Hasher;
import io.masstree.merkle.trie.Node;
import io.masstree.merkle.trie.NodeReader;
import io.masstree.merkle.trie.NodeWriter;
import io.masstree.merkle.trie.Pager;
import io.masstree.merkle.trie.Paths;
import io.masstree.merkle.trie.Update;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of a trie that shows what some keys hold, or that they are absent. It is immutable, and
 * needs no store and nothing but the JDK.
 *
 * <pre>{@code
 * boolean proved = Proof.decode(received).proves(trustedRoot, key, value);
 * }</pre>
 *
 * <p>A proof of the keys that a commit changes, made just before it, is its <i>witness</i>: see
 * {@link #rootAfter}. A proof holds hashes only, and neither keys nor values.
 */
public final class Proof {
  private static final byte[] MAGIC = {(byte) 0x89, 'M', 'P'};
  private static final int VERSION = 1;
  private static final int NAME_OFFSET = MAGIC.length + 2;

  private final Hashing hashing;
  private final Node trie;
  private final Root root;

  Proof(Hashing hashing, Node trie) {
    this.hashing = hashing;
    this.trie = trie;
    this.root = Root.of(hashing.newHasher().hashOf(trie));
  }

  /** Like {@link #decode(byte[], Hashing)}, with SHA-256. */
  public static Proof decode(byte[] bytes) {
    return decode(bytes, Hashing.sha256());
  }

  /**
   * Reads what {@link #encode} gave. The bytes need not be trusted: time and memory are linear in
   * their length. A proof with a wrong hash in it is read, but is of another root.
   *
   * @throws IllegalArgumentException if they are no proof, or one of another version or hashing
   */
  public static Proof decode(byte[] bytes, Hashing hashing) {
    int start = readHeader(bytes, hashing);
    try {
      return new Proof(hashing, NodeReader.trie(hashing.newHasher(), bytes, start));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the proof is damaged: " + e.getMessage(), e);
    }
  }

  /** Returns the length of the header. */
  private static int readHeader(byte[] bytes, Hashing hashing) {
    int seen = Math.min(bytes.length, MAGIC.length);
    if (!Arrays.equals(bytes, 0, seen, MAGIC, 0, seen)) {
      throw new IllegalArgumentException("this is no proof: it does not start as one");
    } else if (bytes.length > MAGIC.length && bytes[MAGIC.length] != VERSION) {
      throw new IllegalArgumentException(
          "the proof has the version %s, and only %s is known"
              .formatted(Byte.toUnsignedInt(bytes[MAGIC.length]), VERSION));
    }
    int length = bytes.length < NAME_OFFSET ? 0 : Byte.toUnsignedInt(bytes[NAME_OFFSET - 1]);
    if (bytes.length < NAME_OFFSET + length) {
      throw new IllegalArgumentException("the proof is damaged: it is cut short");
    }
    String name = new String(bytes, NAME_OFFSET, length, US_ASCII);
    if (!name.equals(hashing.name())) {
      throw new IllegalArgumentException(
          Hashing.isName(name)
              ? "the proof is hashed with " + name + ", not " + hashing
              : "the proof is damaged: it names no hashing");
    }
    return NAME_OFFSET + length;
  }

  /** Returns the bytes that docs/merkle.md describes. Every later version will read them. */
  public byte[] encode() {
    byte[] name = hashing.name().getBytes(US_ASCII);
    ByteBuffer header = ByteBuffer.allocate(NAME_OFFSET + name.length);
    header.put(MAGIC).put((byte) VERSION).put((byte) name.length).put(name);
    return NodeWriter.trie(header.array(), trie);
  }

  /**
   * Returns the root that this proof leads to. Anybody can make a proof that leads somewhere, so a
   * verifier must get the root that it trusts by another way.
   */
  public Root root() {
    return root;
  }

  /**
   * Returns whether this proves that a key has a value in the map with that root. It is false also
   * if the proof is of another root, or does not cover the key.
   *
   * @param value the value, or null to claim that the key is absent
   */
  public boolean proves(Root root, byte[] key, byte @Nullable [] value) {
    Edit claim = Edit.of(hashing.newHasher(), key, value);
    return Objects.requireNonNull(root, "root").equals(this.root) && Paths.shows(trie, claim);
  }

  /**
   * Takes this proof as a witness, and returns the root that some changes lead to.
   *
   * @throws IllegalArgumentException if it is not of the root {@code before}, or does not cover
   *     every key that is changed
   */
  public Root rootAfter(Root before, Changes changes) {
    if (!before.equals(root)) {
      throw new IllegalArgumentException("the witness is of the root " + root + ", not " + before);
    }
    Hasher hasher = hashing.newHasher();
    Node after = new Update(hasher, new Pager() {}, changes.toEdits(hasher)).applyTo(trie, 0);
    return Root.of(hasher.hashOf(after));
  }

  @Override
  public String toString() {
    return "Proof[" + root + "]";
  }
}
