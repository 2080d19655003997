package io.masstree.bordernode;

import java.util.Arrays;

/** Moves the suffixes of one slice from a border node into a layer of their own, and back. */
final class Layers {
  private Layers() {}

  /** Returns whether a group has a link, or as many suffixes as it may. */
  static boolean isNeeded(BorderNode node, int index, long slice, Shape shape) {
    int to = node.groupEnd(slice, index);
    if (to == 0 || node.slices[to - 1] != slice) {
      return false;
    }
    int from = to - shape.suffixesPerSlice();
    return node.isLink(to - 1)
        || (from >= 0 && node.slices[from] == slice && Tails.hasSuffix(node.tails[from]));
  }

  /** Links a new layer for a key that would go at {@code index}, and the rest of its group. */
  static void insert(BorderNode node, int index, byte[] key, Object value, Shape shape) {
    long slice = Slices.at(key, node.offset);
    int to = node.groupEnd(slice, index);
    Node linked = node.child(to - 1);
    if (linked != null) {
      node.setChild(to - 1, above(linked, node.generation, key, value));
      return;
    }
    int from = node.indexOf(slice);
    while (Tails.isShort(node.tails[from])) {
      from++;
    }
    byte[][] keys = keysOf(node, from, to);
    // The keys are in order, so those at the ends share least.
    int shared =
        Math.min(Keys.sharedSlices(key, keys[0]), Keys.sharedSlices(key, keys[to - from - 1]));
    BorderNode layer = root(node.generation, key, shared);
    layer.reserve(keys.length + 1, spaceFor(layer, keys) + layer.spaceFor(key), shape.width());
    addAll(layer, keys, node, from);
    layer.add(index - from, key, value);
    node.link(from, to, layer);
    try {
      node.trim(shape.width());
    } catch (VirtualMachineError ignored) {
      // The key is in, and must be counted. The old arrays serve as well.
    }
  }

  /** Returns a layer for {@code linked} and a key that leaves its run of shared slices. */
  private static BorderNode above(Node linked, Generation generation, byte[] key, Object value) {
    BorderNode layer = root(generation, key, Keys.sharedSlices(key, linked.prefix));
    layer.reserve(2, layer.spaceFor(key), 2);
    layer.link(0, 0, linked);
    layer.add(Arrays.compareUnsigned(linked.prefix, key) < 0 ? 1 : 0, key, value);
    return layer;
  }

  /** Replaces the link at {@code index} by the keys of its layer. */
  static void fold(BorderNode node, int index, BorderNode layer, Shape shape) {
    byte[][] keys = keysOf(layer, 0, layer.count());
    node.reserve(keys.length - 1, spaceFor(node, keys), shape.width());
    node.unlink(index, keys, layer.values);
  }

  private static BorderNode root(Generation generation, byte[] key, int prefixLength) {
    return BorderNode.empty(generation, Arrays.copyOf(key, prefixLength), Slices.MIN, Slices.MAX);
  }

  private static byte[][] keysOf(BorderNode node, int from, int to) {
    byte[][] keys = new byte[to - from][];
    for (int i = from; i < to; i++) {
      keys[i - from] = node.key(i);
    }
    return keys;
  }

  private static int spaceFor(BorderNode node, byte[][] keys) {
    int bytes = 0;
    for (byte[] key : keys) {
      bytes += node.spaceFor(key);
    }
    return bytes;
  }

  @SuppressWarnings("NullAway") // Slots below the count hold values.
  private static void addAll(BorderNode target, byte[][] keys, BorderNode source, int from) {
    for (int i = 0; i < keys.length; i++) {
      target.add(i, keys[i], source.values[from + i]);
    }
  }
}
