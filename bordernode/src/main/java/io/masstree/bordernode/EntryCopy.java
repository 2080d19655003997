package io.masstree.bordernode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A copy of neighbouring entries of one border node, with each key held as its parts. Copying them
 * in bulk costs a scan much less than reading and validating each.
 */
public final class EntryCopy {
  /** Fewer entries are cheaper to read one by one. */
  private static final int FEWEST = 4;

  private final KeyView key = new KeyView();
  private byte[] prefix = Keys.EMPTY;
  private byte[] suffixes = Keys.EMPTY;
  private long[] slices = {};
  private int[] tails = {};
  private @Nullable Object[] values = {};
  private byte[] buffer = Keys.EMPTY;

  /** The prefix that the buffer starts with. */
  private byte[] bufferedPrefix = Keys.EMPTY;

  /**
   * Copies the entries from index {@code from} up to the next link. Returns false, and holds
   * nothing of use, if they are few or the node is no longer at {@code version}.
   */
  public boolean tryCopy(BorderNode node, int version, int from) {
    long[] seenSlices = node.slices;
    int[] seenTails = node.tails;
    @Nullable Object[] seenValues = node.values;
    int length = node.nextLink(from, node.count()) - from;
    // This first validation shows that the arrays are long enough.
    if (length < FEWEST || !node.isStill(version)) {
      return false;
    }
    reserve(length);
    System.arraycopy(seenSlices, from, slices, 0, length);
    System.arraycopy(seenTails, from, tails, 0, length);
    System.arraycopy(seenValues, from, values, 0, length);
    prefix = node.prefix;
    suffixes = node.suffixes;
    return node.isStill(version);
  }

  private void reserve(int length) {
    if (length > values.length) {
      int capacity = Math.max(length, 2 * values.length);
      slices = new long[capacity];
      tails = new int[capacity];
      values = new Object[capacity];
    }
  }

  /** Returns a new array with the key of an entry. The first that was copied has index 0. */
  public byte[] key(int index) {
    key.point(prefix, slices[index], tails[index], suffixes);
    return key.toArray();
  }

  /** Writes the key of an entry at the start of {@link #buffer}, and returns its length. */
  public int bufferKey(int index) {
    int tail = tails[index];
    int sliceEnd = prefix.length + Slices.BYTES;
    boolean hasSuffix = Tails.hasSuffix(tail);
    int end = hasSuffix ? sliceEnd + Suffixes.length(suffixes, Tails.position(tail)) : sliceEnd;
    if (end > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * end);
    }
    if (bufferedPrefix != prefix) {
      System.arraycopy(prefix, 0, buffer, 0, prefix.length);
      bufferedPrefix = prefix;
    }
    Slices.write(slices[index], Slices.BYTES, buffer, prefix.length);
    if (!hasSuffix) {
      return prefix.length + tail;
    }
    Suffixes.read(suffixes, Tails.position(tail), buffer, sliceEnd);
    return end;
  }

  /** Returns the array that {@link #bufferKey} last wrote, which the caller must not change. */
  public byte[] buffer() {
    return buffer;
  }

  /** Returns the value of an entry. */
  public @Nullable Object value(int index) {
    return values[index];
  }
}
