package io.masstree.persistence.load;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Sorts a chunk's index by multikey quicksort on cached slices.
 *
 * <p>A slice is seven bytes of a key, then how many of them exist. Partitioning touches only the
 * slices and offsets, which are dense. Keys are read again only when a group agrees on its slice,
 * so a shared prefix is read once for each key, not once for each comparison.
 */
final class ChunkSort {
  private static final int SLICE_BYTES = 7;
  private static final int LENGTH_BITS = 4;
  private static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;
  private static final int SMALL_GROUP = 12;
  private static final int PREFETCHED = 64;
  private static final int SIGN_SHIFT = Long.SIZE - 1;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private final byte[] data;
  private final int[] offsets;
  private final long[] slices;

  /** Random pivots leave no input that is always slow. The result does not depend on them. */
  private final SplittableRandom random = new SplittableRandom();

  /** The groups still to sort, as from, to and depth: nothing recurses on the length of keys. */
  private int[] pending = new int[3 * 64];

  private int pendingEnd;

  /** The sum of the bytes that were prefetched, without which the loads would be dropped. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  ChunkSort(byte[] data, int[] offsets, long[] slices) {
    this.data = data;
    this.offsets = offsets;
    this.slices = slices;
  }

  void sort(int count) {
    descend(0, count, 0);
    while (pendingEnd > 0) {
      pendingEnd -= 3;
      split(pending[pendingEnd], pending[pendingEnd + 1], pending[pendingEnd + 2]);
    }
  }

  /** Splits a group whose keys share {@code depth} bytes into less, equal and greater. */
  private void split(int from, int to, int depth) {
    long pivot = medianOfThree(from, to);
    int equalFrom = gatherBelow(from, to, pivot);
    int equalTo = gatherBelow(equalFrom, to, pivot + 1);
    schedule(from, equalFrom, depth);
    schedule(equalTo, to, depth);
    if (equalTo - equalFrom == 1) {
      return;
    }
    if ((pivot & LENGTH_MASK) < SLICE_BYTES) {
      // The keys have ended, so they are equal, and only their arrival orders them.
      Arrays.sort(offsets, equalFrom, equalTo);
    } else {
      descend(equalFrom, equalTo, depth + SLICE_BYTES);
    }
  }

  /** Schedules keys that share {@code depth} bytes, by the first slice in which any differ. */
  private void descend(int from, int to, int depth) {
    int at = depth;
    while (loadSlices(from, to, at) && (slices[from] & LENGTH_MASK) == SLICE_BYTES) {
      at += SLICE_BYTES;
    }
    schedule(from, to, at);
  }

  /** Moves the slices below {@code bound} to the front, without a branch to mispredict. */
  private int gatherBelow(int from, int to, long bound) {
    long[] slices = this.slices;
    int[] offsets = this.offsets;
    int end = from;
    for (int i = from; i < to; i++) {
      long slice = slices[i];
      int offset = offsets[i];
      slices[i] = slices[end];
      offsets[i] = offsets[end];
      slices[end] = slice;
      offsets[end] = offset;
      end += (int) ((slice - bound) >>> SIGN_SHIFT);
    }
    return end;
  }

  private void schedule(int from, int to, int depth) {
    if (to - from <= SMALL_GROUP) {
      insertionSort(from, to, depth);
      return;
    }
    if (pendingEnd == pending.length) {
      pending = Arrays.copyOf(pending, 2 * pendingEnd);
    }
    pending[pendingEnd++] = from;
    pending[pendingEnd++] = to;
    pending[pendingEnd++] = depth;
  }

  private void insertionSort(int from, int to, int depth) {
    for (int i = from + 1; i < to; i++) {
      long slice = slices[i];
      int offset = offsets[i];
      int at = i;
      for (; at > from && isAfter(at - 1, slice, offset, depth); at--) {
        slices[at] = slices[at - 1];
        offsets[at] = offsets[at - 1];
      }
      slices[at] = slice;
      offsets[at] = offset;
    }
  }

  private boolean isAfter(int index, long slice, int offset, int depth) {
    return slices[index] == slice
        ? Chunk.compare(data, offsets[index], offset, depth) > 0
        : slices[index] > slice;
  }

  /** Returns whether all the slices are equal. */
  private boolean loadSlices(int from, int to, int depth) {
    byte[] data = this.data;
    int[] offsets = this.offsets;
    long[] slices = this.slices;
    long differences = 0;
    for (int i = from; i < to; i++) {
      if (((i - from) & (PREFETCHED - 1)) == 0) {
        prefetched += Chunk.prefetch(data, offsets, i, Math.min(to, i + PREFETCHED), depth);
      }
      int offset = offsets[i];
      int left = Chunk.keyLength(data, offset) - depth;
      int length = left < SLICE_BYTES ? left : SLICE_BYTES;
      long word = (long) WORDS.get(data, offset + Chunk.HEADER + depth);
      long existing = word & ~(-1L >>> (length * Byte.SIZE));
      // The top bits stay clear, so that slices compare as signed numbers and subtract safely.
      slices[i] = existing >>> (Byte.SIZE - LENGTH_BITS) | length;
      differences |= slices[i] ^ slices[from];
    }
    return differences == 0;
  }

  private long medianOfThree(int from, int to) {
    long a = slices[randomIndex(from, to)];
    long b = slices[randomIndex(from, to)];
    long c = slices[randomIndex(from, to)];
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  private int randomIndex(int from, int to) {
    return from + (int) ((Integer.toUnsignedLong(random.nextInt()) * (to - from)) >>> Integer.SIZE);
  }
}
