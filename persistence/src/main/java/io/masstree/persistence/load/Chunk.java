package io.masstree.persistence.load;

import io.masstree.persistence.tree.KeyOrder;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Entries packed into one array, with no object for each: two lengths of 16 bits, the key, then the
 * payload. An entry is known by its offset, and offsets grow in the order of arrival.
 */
final class Chunk {
  static final int HEADER = Integer.BYTES;

  /** Lets the sort read a whole word at the end of any key. */
  private static final int SLACK = Long.BYTES;

  /** The index takes an offset and a cached slice for each entry, and a quarter of the memory. */
  private static final int BYTES_PER_INDEX_SLOT = 4 * (Integer.BYTES + Long.BYTES);

  private static final int INITIAL_BYTES = 16 << 10;
  private static final int LENGTH_BITS = Short.SIZE;
  private static final int LENGTH_MASK = 0xFFFF;

  /** A sorted chunk is read at random, so this many entries are fetched together. */
  private static final int PREFETCHED = 32;

  private static final int CACHE_LINE = 64;

  /** Up to this many runs, merging them costs less than sorting afresh. */
  private static final int MOST_NATURAL_RUNS = 32;

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private final int dataLimit;
  private final int countLimit;
  private byte[] data;
  private int[] offsets;
  private long[] slices = {};
  private int used;
  private int count;

  private Chunk(int memory, int initialMemory) {
    this.dataLimit = memory / 4 * 3;
    this.countLimit = memory / BYTES_PER_INDEX_SLOT;
    this.data = new byte[initialMemory / 4 * 3];
    this.offsets = new int[initialMemory / BYTES_PER_INDEX_SLOT];
  }

  /** Returns a chunk that takes up to {@code memory} bytes, as it needs them. */
  static Chunk growing(int memory) {
    return new Chunk(memory, Math.min(memory, INITIAL_BYTES));
  }

  /** Returns a chunk that takes {@code memory} bytes at once. */
  static Chunk full(int memory) {
    return new Chunk(memory, memory);
  }

  /**
   * Appends the current entry of {@code entry}, unless the chunk is full. The first always fits.
   */
  boolean add(EntryStream entry) {
    int end = used + HEADER + entry.keyLength + entry.payloadLength;
    if ((end + SLACK > data.length || count == offsets.length) && !grow(end + SLACK)) {
      return false;
    }
    INTS.set(data, used, entry.payloadLength << LENGTH_BITS | entry.keyLength);
    System.arraycopy(entry.key, entry.keyOffset, data, used + HEADER, entry.keyLength);
    if (entry.payloadLength == 1) { // A key without a value, for which a copy's call is too dear.
      data[end - 1] = entry.payload[entry.payloadOffset];
    } else {
      System.arraycopy(
          entry.payload, entry.payloadOffset, data, end - entry.payloadLength, entry.payloadLength);
    }
    offsets[count++] = used;
    used = end;
    return true;
  }

  boolean isEmpty() {
    return count == 0;
  }

  int bytes() {
    return used;
  }

  void clear() {
    count = 0;
    used = 0;
  }

  void dropLast() {
    used = offsets[--count];
  }

  /** Returns how the key of {@code entry} compares with the last one added. */
  int compareWithLast(EntryStream entry) {
    int from = offsets[count - 1] + HEADER;
    int to = from + keyLength(data, from - HEADER);
    return Arrays.compareUnsigned(
        entry.key, entry.keyOffset, entry.keyOffset + entry.keyLength, data, from, to);
  }

  /** Returns the entries as they came, without working out what each key shares. */
  EntryStream asAdded() {
    return new Entries(0, count);
  }

  /** Returns the entries in order, merging the ascending runs if they are few. */
  EntryStream sorted() {
    List<EntryStream> runs = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= count && runs.size() <= MOST_NATURAL_RUNS; i++) {
      if (i == count || compare(data, offsets[i - 1], offsets[i], 0) > 0) {
        runs.add(new SortedEntries(start, i));
        start = i;
      }
    }
    if (start == count) {
      return RunMerger.of(runs);
    }
    if (slices.length < count) {
      slices = new long[offsets.length];
    }
    new ChunkSort(data, offsets, slices).sort(count);
    return new SortedEntries(0, count);
  }

  static int keyLength(byte[] data, int offset) {
    return (int) INTS.get(data, offset) & LENGTH_MASK;
  }

  /** Compares two entries whose keys share {@code depth} bytes: by key, then by arrival. */
  static int compare(byte[] data, int a, int b, int depth) {
    int aKey = a + HEADER;
    int bKey = b + HEADER;
    int order =
        Arrays.compareUnsigned(
            data,
            aKey + depth,
            aKey + keyLength(data, a),
            data,
            bKey + depth,
            bKey + keyLength(data, b));
    return order != 0 ? order : a - b;
  }

  /**
   * Loads a byte from each of some entries, and returns their sum. So tight a loop overlaps the
   * cache misses that the real work would meet one by one.
   */
  static int prefetch(byte[] data, int[] offsets, int from, int to, int depth) {
    int last = data.length - 1;
    int sum = 0;
    for (int i = from; i < to; i++) {
      int at = offsets[i] + depth;
      sum += data[at < last ? at : last];
    }
    return sum;
  }

  private boolean grow(int bytesNeeded) {
    if (count > 0 && (bytesNeeded > dataLimit || count >= countLimit)) {
      return false;
    }
    if (bytesNeeded > data.length) {
      data =
          Arrays.copyOf(data, Math.max(bytesNeeded, (int) Math.min(4L * data.length, dataLimit)));
    }
    if (count == offsets.length) {
      offsets = Arrays.copyOf(offsets, Math.max(count + 1, Math.min(4 * count, countLimit)));
    }
    return true;
  }

  /** Some consecutive entries of the index. */
  private class Entries extends EntryStream {
    final int end;
    int index;

    Entries(int start, int end) {
      this.index = start;
      this.end = end;
      key = data;
      payload = data;
    }

    @Override
    boolean next() {
      if (index == end) {
        return false;
      }
      int offset = offsets[index++];
      int header = (int) INTS.get(key, offset);
      keyOffset = offset + HEADER;
      keyLength = header & LENGTH_MASK;
      payloadOffset = keyOffset + keyLength;
      payloadLength = header >>> LENGTH_BITS;
      return true;
    }
  }

  /** Entries that are in order, and say what each key shares with the one before. */
  private final class SortedEntries extends Entries {
    /** The sum of the bytes that were prefetched, without which the loads would be dropped. */
    @SuppressWarnings("UnusedVariable")
    private int prefetched;

    SortedEntries(int start, int end) {
      super(start, end);
    }

    @Override
    boolean next() {
      if (index % PREFETCHED == 0) {
        int to = Math.min(end, index + PREFETCHED);
        prefetched += prefetch(key, offsets, index, to, 0);
        prefetched += prefetch(key, offsets, index, to, CACHE_LINE);
      }
      int before = keyOffset;
      int beforeLength = keyLength;
      if (!super.next()) {
        return false;
      }
      shared = KeyOrder.commonPrefix(key, before, beforeLength, key, keyOffset, keyLength);
      return true;
    }
  }
}
