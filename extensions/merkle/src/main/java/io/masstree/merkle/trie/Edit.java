package io.masstree.merkle.trie;

import io.masstree.merkle.trie.Node.Leaf;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one path is to hold: the hash of a value, or nothing. Edits are ordered by path. */
public final class Edit implements Comparable<Edit> {
  /** Fewer keys are hashed sooner than another thread wakes. */
  private static final int MIN_PARALLEL = 512;

  final byte[] path;
  final byte @Nullable [] valueHash;

  /** The start of the path, which settles nearly every comparison without a cache miss. */
  private final long start;

  Edit(byte[] path, byte @Nullable [] valueHash) {
    this.path = path;
    this.valueHash = valueHash;
    this.start = ByteBuffer.wrap(path).getLong();
  }

  /** Returns the edit that sets a key, or that removes it if the value is null. */
  public static Edit of(Hasher hasher, byte[] key, byte @Nullable [] value) {
    return new Edit(hasher.pathOf(key), value == null ? null : hasher.hash(value));
  }

  /** Hashes each key with the value at its index, and returns them as {@link #sort} does. */
  public static Edit[] of(Hasher hasher, List<byte[]> keys, List<byte @Nullable []> values) {
    Edit[] edits = new Edit[keys.size()];
    fill(hasher, keys, values, edits, 0, edits.length);
    return sort(edits);
  }

  /** Returns the paths of some keys in order, as edits without values. */
  public static Edit[] ofKeys(Hasher hasher, List<byte[]> keys) {
    return sort(keys.stream().map(key -> of(hasher, key, null)).toArray(Edit[]::new));
  }

  private static void fill(
      Hasher hasher,
      List<byte[]> keys,
      List<byte @Nullable []> values,
      Edit[] edits,
      int from,
      int to) {
    if (to - from >= 2 * MIN_PARALLEL) {
      int middle = (from + to) >>> 1;
      Parallel.run(
          () -> fill(hasher, keys, values, edits, from, middle),
          () -> fill(hasher.fork(), keys, values, edits, middle, to));
      return;
    }
    for (int i = from; i < to; i++) {
      edits[i] = of(hasher, keys.get(i), values.get(i));
    }
  }

  /** Returns the last edit of each path, in order of path. It reorders its argument. */
  static Edit[] sort(Edit[] edits) {
    Arrays.sort(edits);
    int kept = 0;
    for (int i = 0; i < edits.length; i++) {
      if (i + 1 == edits.length || edits[i].compareTo(edits[i + 1]) != 0) {
        edits[kept++] = edits[i];
      }
    }
    return Arrays.copyOf(edits, kept);
  }

  /** Returns the first of some sorted edits, all in one subtree, that goes right at a depth. */
  static int split(Edit[] edits, int from, int to, int depth) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (goesRight(edits[middle].path, depth)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Returns a bit of a path, counted from the top bit of its first byte. */
  static boolean goesRight(byte[] path, int depth) {
    return (path[depth >>> 3] & (0x80 >>> (depth & 7))) != 0;
  }

  /** Compares the first {@code depth} bits of two paths. */
  static int comparePrefixes(byte[] first, byte[] second, int depth) {
    int whole = depth >>> 3;
    int order = Arrays.compareUnsigned(first, 0, whole, second, 0, whole);
    if (order != 0 || whole == first.length) {
      return order;
    }
    int mask = (0xFF00 >>> (depth & 7)) & 0xFF;
    return (first[whole] & mask) - (second[whole] & mask);
  }

  /** Returns whether the leaf or empty subtree where this path ends agrees with this edit. */
  boolean holdsAt(Node end) {
    return (end instanceof Leaf leaf && Arrays.equals(leaf.path, path))
        ? Arrays.equals(leaf.valueHash, valueHash)
        : valueHash == null;
  }

  @Override
  public int compareTo(Edit other) {
    return start != other.start
        ? Long.compareUnsigned(start, other.start)
        : Arrays.compareUnsigned(path, other.path);
  }
}
