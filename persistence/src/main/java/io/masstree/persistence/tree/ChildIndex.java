package io.masstree.persistence.tree;

import io.masstree.persistence.block.ByteReader;
import java.util.Arrays;

/**
 * What lets a lookup pass an interior node without parsing its entries: a trie from its keys to the
 * places of its children. It is made when the node is read, and never stored.
 *
 * <p>A lookup passes the nodes of every stratum, and waits for memory at each object and at each
 * load that depends on another. So the trie is a bare array of layers. A <em>slice</em> is seven
 * bytes of a key and how many remain. A layer has a header, the slices that all its keys start
 * with, and then each distinct next slice with its child's place or its deeper layer.
 */
final class ChildIndex {
  /** The answer for a key that leads below the deepest layer. No place is 0. */
  static final long UNDECIDED = 0;

  /** Bounds the time that building takes, whatever the keys. */
  private static final int MAX_LAYERS = 24;

  private static final int SLICE_BYTES = 7;
  private static final int GOES_ON = SLICE_BYTES + 1;
  private static final int LENGTH_BITS = 4;
  private static final long LENGTH_MASK = (1 << LENGTH_BITS) - 1;
  private static final int SIGN_SHIFT = Long.SIZE - 1;

  // A header has the numbers of shared and of distinct slices, and the places for the keys that
  // are below and above all of the layer's.
  private static final int COUNTS = 0;
  private static final int BELOW = 1;
  private static final int ABOVE = 2;
  private static final int HEADER = 3;

  /** A search looks at every eighth slice, and then at those between. Each takes two words. */
  private static final int STRIDE = 2 * 8;

  // A place has the offset of the child's reference, and the lengths of that and of its filter.
  private static final int FILTER_BITS = 24;
  private static final int REFERENCE_BITS = 8;

  private final EntryReader entry;
  private final long[] places;
  private long[] words;
  private int size;

  private ChildIndex(PageNode node) {
    entry = new EntryReader(node);
    places = new long[node.count];
    words = new long[HEADER + 2 * node.count];
    while (entry.next()) {
      places[entry.index()] = placeOf(entry);
    }
  }

  /** Returns the index of a node whose keys ascend. The first child takes all below the second. */
  static long[] of(PageNode node) {
    ChildIndex index = new ChildIndex(node);
    index.addLayer(1, node.count, 0, node.count == 1 ? 0 : MAX_LAYERS);
    return Arrays.copyOf(index.words, index.size);
  }

  /** Returns the place of the only child that can hold {@code key}, or {@link #UNDECIDED}. */
  static long search(long[] index, byte[] key) {
    for (int layer = 0, depth = 0; ; depth += SLICE_BYTES) {
      long counts = index[layer + COUNTS];
      if (counts == 0) {
        return UNDECIDED;
      }
      int first = layer + HEADER;
      long slice = slice(key, depth, key.length);
      for (int end = first + (int) (counts >>> Integer.SIZE); first < end; first++) {
        if (slice != index[first]) {
          return index[layer + (slice < index[first] ? BELOW : ABOVE)];
        }
        depth += SLICE_BYTES;
        slice = slice(key, depth, key.length);
      }
      if (slice < index[first]) {
        return index[layer + BELOW];
      }
      int end = first + 2 * (int) counts;
      int floor = floor(index, first, end, STRIDE, slice);
      floor = floor(index, floor, Math.min(end, floor + STRIDE), 2, slice);
      long target = index[floor + 1];
      if (target > 0) {
        return target;
      }
      layer = (int) -target;
      if (index[floor] != slice) {
        return index[layer + ABOVE];
      }
    }
  }

  /** Counts without a branch, so that the loads overlap. */
  private static int floor(long[] index, int from, int to, int step, long slice) {
    int floor = from;
    for (int at = from + step; at < to; at += step) {
      floor += step & (int) ((index[at] - slice - 1) >> SIGN_SHIFT);
    }
    return floor;
  }

  /** Returns the place of the child that an entry refers to. */
  static long placeOf(EntryReader entry) {
    int reference = entry.filterAt() - entry.valueAt();
    int filter = entry.valueLength() - reference;
    ByteReader.require(reference >>> REFERENCE_BITS == 0 && filter >>> FILTER_BITS == 0);
    return (long) entry.valueAt() << Integer.SIZE | (long) reference << FILTER_BITS | filter;
  }

  static int referenceAt(long place) {
    return (int) (place >>> Integer.SIZE);
  }

  /** Returns false if a child's filter, in the node's {@code bytes}, rules a key out. */
  static boolean admits(long place, byte[] bytes, long hash) {
    int lengths = (int) place;
    int filterAt = referenceAt(place) + (lengths >>> FILTER_BITS);
    return Filter.mayContain(bytes, filterAt, lengths & ((1 << FILTER_BITS) - 1), hash);
  }

  /** The top bits stay clear, so that slices subtract safely. */
  private static long slice(byte[] key, int depth, int length) {
    long bytes = (KeyOrder.head(key, depth, length) ^ Long.MIN_VALUE) >>> Byte.SIZE;
    return bytes << LENGTH_BITS | Math.min(length - depth, GOES_ON);
  }

  /** Adds the layer of some keys that share {@code depth} bytes, and returns where it is. */
  private int addLayer(int from, int to, int depth, int layersLeft) {
    int layer = size;
    add(0);
    add(places[from - 1]);
    add(places[to - 1]);
    if (layersLeft == 0) {
      return layer;
    }
    int shared = addSharedSlices(from, to, depth);
    int sliceAt = depth + shared * SLICE_BYTES;
    int first = size;
    for (int child = from; child < to; child++) {
      long slice = sliceOf(child, sliceAt);
      if (child == from || slice != words[size - 2]) {
        add(slice);
        add(0);
      }
      words[size - 1] = child; // The last with this slice, until its target is known.
    }
    int end = size;
    words[layer + COUNTS] = (long) shared << Integer.SIZE | (end - first) / 2;
    for (int at = first, child = from; at < end; at += 2) {
      int last = (int) words[at + 1];
      long target =
          goesOn(words[at])
              ? -addLayer(child, last + 1, sliceAt + SLICE_BYTES, layersLeft - 1)
              : places[last];
      words[at + 1] = target;
      child = last + 1;
    }
    return layer;
  }

  /** Adds the slices that the keys share and go on after, and returns how many there are. */
  private int addSharedSlices(int from, int to, int depth) {
    entry.moveTo(from);
    byte[] least = entry.key();
    for (int count = 0; ; count++) {
      int at = depth + count * SLICE_BYTES;
      long slice = slice(least, at, least.length);
      if (!goesOn(slice) || slice != sliceOf(to - 1, at)) {
        return count;
      }
      add(slice);
    }
  }

  private long sliceOf(int child, int depth) {
    entry.moveTo(child);
    return slice(entry.keyBuffer(), depth, entry.keyLength());
  }

  private static boolean goesOn(long slice) {
    return (slice & LENGTH_MASK) == GOES_ON;
  }

  private void add(long word) {
    if (size == words.length) {
      words = Arrays.copyOf(words, 2 * size);
    }
    words[size++] = word;
  }
}
