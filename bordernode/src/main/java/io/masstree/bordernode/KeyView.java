package io.masstree.bordernode;

import java.util.Arrays;
import java.util.Objects;

/**
 * The key of an entry, held as its parts. The parts never change, so the view stays right whatever
 * happens to the node, and a scan that wants only values never builds a key.
 */
public final class KeyView {
  private byte[] prefix = Keys.EMPTY;
  private long slice;
  private int tail;
  private byte[] suffixes = Keys.EMPTY;

  /**
   * Points at the entry at {@code index}, if it is no link and the node is still at {@code
   * version}. Otherwise returns false and keeps the key that it had.
   */
  public boolean tryPoint(BorderNode node, int version, int index) {
    long seenSlice = node.slice(index);
    int seenTail = node.tail(index);
    byte[] seenSuffixes = node.suffixes;
    if (seenTail == Tails.LINK || !node.isStill(version)) {
      return false;
    }
    point(node.prefix, seenSlice, seenTail, seenSuffixes);
    return true;
  }

  /** Points at a whole key, which nobody may change afterwards. */
  public void point(byte[] key) {
    point(key, Slices.MIN, 0, Keys.EMPTY);
  }

  /** Points at the key of another view. */
  public void point(KeyView other) {
    point(other.prefix, other.slice, other.tail, other.suffixes);
  }

  void point(byte[] prefix, long slice, int tail, byte[] suffixes) {
    this.slice = slice;
    this.tail = tail;
    // Storing a reference costs a garbage-collector barrier, and these rarely change.
    if (this.prefix != prefix || this.suffixes != suffixes) {
      this.prefix = prefix;
      this.suffixes = suffixes;
    }
  }

  /** Returns the length of the key. */
  public int length() {
    return Tails.hasSuffix(tail)
        ? prefix.length + Slices.BYTES + Suffixes.length(suffixes, Tails.position(tail))
        : prefix.length + tail;
  }

  /** Copies the key to {@code target} at {@code offset}, and returns its length. */
  public int copyTo(byte[] target, int offset) {
    int length = length();
    Objects.checkFromIndexSize(offset, length, target.length);
    System.arraycopy(prefix, 0, target, offset, prefix.length);
    int sliceStart = offset + prefix.length;
    Slices.write(slice, Math.min(Slices.BYTES, length - prefix.length), target, sliceStart);
    if (Tails.hasSuffix(tail)) {
      Suffixes.read(suffixes, Tails.position(tail), target, sliceStart + Slices.BYTES);
    }
    return length;
  }

  /** Compares the key with {@code other}. The prefix and the slice nearly always decide. */
  public int compareTo(byte[] other) {
    int shared = Math.min(prefix.length, other.length);
    int order = Arrays.compareUnsigned(prefix, 0, prefix.length, other, 0, shared);
    if (order == 0) {
      order = Long.compare(slice, Slices.at(other, shared));
    }
    return order != 0 ? order : Arrays.compareUnsigned(toArray(), other);
  }

  /** Returns a copy of the key. */
  public byte[] toArray() {
    byte[] key = new byte[length()];
    copyTo(key, 0);
    return key;
  }
}
