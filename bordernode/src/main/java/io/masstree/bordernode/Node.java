package io.masstree.bordernode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of some layer.
 *
 * <ol>
 *   <li>A node's range never changes: the keys that extend its layer's {@link #prefix}, and whose
 *       next slice lies between its fences. Splits and merges make new nodes.
 *   <li>So any node that is in a tree and {@linkplain #covers covers} a key is a right place to
 *       start looking for that key.
 *   <li>A method that reads is safe to call while a writer works: it never throws, but its answer
 *       means nothing until the version is validated. A method that changes or copies a node needs
 *       its lock, unless the node is not yet shared.
 *   <li>A method that changes a shared node happens whole, or throws and has changed no entry. It
 *       makes its allocations and its calls first, since any of them may fail, and then only
 *       assigns.
 *   <li>A node is linked after a release fence. So a reader that does not validate the parent still
 *       finds the node complete, if it has an acquire fence after reading the link.
 * </ol>
 */
public abstract class Node extends Versioned {
  /** The generation that made this node, and alone may change it. */
  public final Generation generation;

  /** The bytes that every key of this layer starts with: a whole number of slices. */
  public final byte[] prefix;

  /** Where this layer's slice starts in a key. The length of the prefix, one cache miss nearer. */
  public final int offset;

  /** The least slice that belongs here. */
  public final long lowFence;

  /** The greatest slice that belongs here. */
  public final long highFence;

  /** The number of entries or children. */
  protected int count;

  protected Node(Generation generation, byte[] prefix, long lowFence, long highFence) {
    this.generation = generation;
    this.prefix = prefix;
    this.offset = prefix.length;
    this.lowFence = lowFence;
    this.highFence = highFence;
  }

  /** Returns the number of entries or children. */
  public final int count() {
    return count;
  }

  /** Returns the node below {@code index}, or null if there is none. */
  public abstract @Nullable Node child(int index);

  /** Replaces the node below {@code index}. */
  public abstract void setChild(int index, Node child);

  /** Returns the first index at which {@code slice} may be found. */
  public abstract int indexOf(long slice);

  /**
   * Reads the length of each array, so that their cache and TLB misses overlap instead of following
   * each other through the search. The result means nothing.
   */
  public long prefetch() {
    return 0;
  }

  /** Returns whether {@code key} is in this node's range. */
  public final boolean covers(byte[] key) {
    return key.length > offset && covers(Slices.at(key, offset)) && isInLayer(key);
  }

  /** Returns whether {@code slice} is between the fences. */
  public final boolean covers(long slice) {
    return Slices.isBetween(slice, lowFence, highFence);
  }

  /** Returns whether {@code key} starts with this layer's prefix, and goes on. */
  public final boolean isInLayer(byte[] key) {
    return key.length > offset && (offset == 0 || Keys.startsWithSlices(key, prefix));
  }

  /** Returns whether this node's range is its whole layer. */
  public final boolean spansLayer() {
    return lowFence == Slices.MIN && highFence == Slices.MAX;
  }

  /** Returns whether this node's whole range lies in {@code [from, to)}; null is no upper bound. */
  public final boolean isWithin(byte[] from, byte @Nullable [] to) {
    if (Arrays.compareUnsigned(from, leastKeyWith(lowFence)) > 0) {
      return false;
    }
    if (to == null) {
      return true;
    }
    byte[] end = highFence == Slices.MAX ? Keys.prefixEnd(prefix) : leastKeyWith(highFence + 1);
    return end != null && Arrays.compareUnsigned(end, to) <= 0;
  }

  private byte[] leastKeyWith(long slice) {
    int length = Slices.shortestLength(slice);
    byte[] key = Arrays.copyOf(prefix, offset + length);
    Slices.write(slice, length, key, offset);
    return key;
  }
}
