package io.masstree.bordernode;

import java.util.Arrays;

/** Moves the suffixes of one slice from a border node into a layer of their own, and back. */
final class Layers {
  private Layers() {}

  /** Returns whether a group has a link, or as many suffixes as it may. */
  static boolean isNeeded(BorderNode node, int index, long slice, Shape shape) {
    if (node.mayHaveLinks() && (isLink(node, index - 1, slice) || isLink(node, index, slice))) {
      return true;
    }
    // A full group reaches half that far on one side, which spares most keys the search for its
    // end.
    int reach = (shape.suffixesPerSlice() - 1) / 2;
    if (!isInGroup(node, index - 1 - reach, slice) && !isInGroup(node, index + reach, slice)) {
      return false;
    }
    int from = node.groupEnd(slice, index) - shape.suffixesPerSlice();
    return isInGroup(node, from, slice) && Tails.hasSuffix(node.tails[from]);
  }

  private static boolean isLink(BorderNode node, int index, long slice) {
    return isInGroup(node, index, slice) && node.isLink(index);
  }

  private static boolean isInGroup(BorderNode node, int index, long slice) {
    return index >= 0 && index < node.count() && node.slices[index] == slice;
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
    BorderNode layer = layerOf(node, from, to, key, shape);
    layer.add(index - from, key, value);
    node.link(from, to, layer);
    try {
      node.trim(shape.width());
    } catch (VirtualMachineError ignored) {
      // The key is in, and must be counted. The old arrays serve as well.
    }
  }

  /** Returns a layer with the suffixes in {@code [from, to)}, and with room for {@code key}. */
  private static BorderNode layerOf(BorderNode node, int from, int to, byte[] key, Shape shape) {
    byte[] packed = node.suffixes;
    int suffixStart = node.offset + Slices.BYTES;
    // The suffixes are in order, so those at the ends share least.
    int shared =
        Math.min(
            Suffixes.sharedSlices(packed, Tails.position(node.tails[from]), key, suffixStart),
            Suffixes.sharedSlices(packed, Tails.position(node.tails[to - 1]), key, suffixStart));
    BorderNode layer = root(node.generation, key, suffixStart + shared);
    int bytes = layer.spaceFor(key);
    for (int i = from; i < to; i++) {
      bytes += Entries.spaceFor(Suffixes.length(packed, Tails.position(node.tails[i])) - shared);
    }
    layer.reserve(to - from + 1, bytes, shape.width());
    for (int i = from; i < to; i++) {
      int position = Tails.position(node.tails[i]);
      int length = Suffixes.length(packed, position);
      int start = Suffixes.start(position, length);
      layer.add(i - from, packed, start + shared, start + length, node.values[i]);
    }
    return layer;
  }

  /** Returns a layer for {@code linked} and a key that leaves its run of shared slices. */
  private static BorderNode above(Node linked, Generation generation, byte[] key, Object value) {
    BorderNode layer = root(generation, key, Keys.sharedSlices(key, linked.prefix));
    layer.reserve(2, layer.spaceFor(key), 2);
    layer.link(0, 0, linked);
    layer.add(Arrays.compareUnsigned(linked.prefix, key) < 0 ? 1 : 0, key, value);
    layer.wasMadeForOneKey = true;
    return layer;
  }

  /** Replaces the link at {@code index} by the keys of its layer. */
  static void fold(BorderNode node, int index, BorderNode layer, Shape shape) {
    byte[][] keys = keysOf(layer);
    node.reserve(keys.length - 1, spaceFor(node, keys), shape.width());
    node.unlink(index, keys, layer.values);
  }

  private static BorderNode root(Generation generation, byte[] key, int prefixLength) {
    return BorderNode.empty(generation, Arrays.copyOf(key, prefixLength), Slices.MIN, Slices.MAX);
  }

  private static byte[][] keysOf(BorderNode node) {
    byte[][] keys = new byte[node.count()][];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = node.key(i);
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
}
