package io.masstree.bordernode;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A leaf of a layer: entries in key order, each a slice with a value or a link to a deeper layer.
 *
 * <ol>
 *   <li>The entries of one slice, its <i>group</i>, are all in one node.
 *   <li>A group starts with the keys that end within the slice, shortest first. Then come the keys
 *       that go on, either as suffixes or as one link, never both.
 *   <li>A linked layer's prefix may run on for several slices, if all its keys share them.
 * </ol>
 */
public final class BorderNode extends Entries {
  /** Where the last key went in. A split guesses from it whether the keys come in order. */
  private int lastInsert = -1;

  private BorderNode(
      Generation generation, byte[] prefix, long low, long high, int capacity, int bytes) {
    super(generation, prefix, low, high, capacity, bytes);
  }

  private BorderNode(BorderNode source, long low, long high) {
    super(source, low, high);
  }

  /** Returns a node without entries. */
  public static BorderNode empty(Generation generation, byte[] prefix, long low, long high) {
    return new BorderNode(generation, prefix, low, high, 0, 0);
  }

  @Override
  public @Nullable Node child(int index) {
    return isLink(index) && value(index) instanceof Node layer ? layer : null;
  }

  @Override
  public void setChild(int index, Node child) {
    setValue(index, child);
  }

  /** Returns whether the entry at {@code index} is a link. */
  public boolean isLink(int index) {
    return tail(index) == Tails.LINK;
  }

  /** Returns the key at {@code index} of a node that is not changing. */
  public byte[] key(int index) {
    KeyView view = new KeyView();
    view.point(prefix, slices[index], tails[index], suffixes);
    return view.toArray();
  }

  // Searching

  /**
   * Returns the index of {@code key}, or of the link for its slice. If there is neither, returns
   * the complement of an index to {@link #rank} it from.
   *
   * @param slice the key's slice in this layer
   */
  public int find(byte[] key, long slice) {
    long[] seen = slices;
    int end = Math.min(count, seen.length);
    int group = Slices.rank(seen, 0, end, slice);
    if (group == end || seen[group] != slice) {
      return ~group;
    }
    int length = key.length - offset;
    return length <= Slices.BYTES ? findShort(length, group, end) : findLong(key, group, end);
  }

  /** Like {@link #find}, but without a search if the key directly follows entry {@code last}. */
  public int findAfter(int last, byte[] key, long slice) {
    int next = last + 1;
    if (next > 0 && next < count) {
      if (slice(next) == slice && holds(next, key)) {
        return next;
      }
    } else if (next > 0 && next == count) {
      long lastSlice = slice(last);
      if (lastSlice < slice || (lastSlice == slice && !isLink(last) && isBelow(last, key))) {
        return ~next;
      }
    }
    return find(key, slice);
  }

  /** Returns whether an entry with the key's slice is that key, or the link for it. */
  private boolean holds(int index, byte[] key) {
    int tail = tail(index);
    int length = key.length - offset;
    if (length <= Slices.BYTES) {
      return tail == length;
    }
    return Tails.hasSuffix(tail) ? hasSuffixOf(tail, key) : tail == Tails.LINK;
  }

  private boolean hasSuffixOf(int tail, byte[] key) {
    return Suffixes.matches(suffixes, Tails.position(tail), key, offset + Slices.BYTES);
  }

  private int findShort(int length, int group, int end) {
    long slice = slice(group);
    for (int i = group; i < end && slice(i) == slice; i++) {
      if (tail(i) == length) {
        return i;
      }
    }
    return ~group;
  }

  private int findLong(byte[] key, int group, int end) {
    long slice = slice(group);
    int code = Tails.codeOf(key, offset);
    for (int i = group; i < end && slice(i) == slice; i++) {
      int tail = tail(i);
      if (tail == Tails.LINK || (Tails.code(tail) == code && hasSuffixOf(tail, key))) {
        return i;
      }
    }
    return ~group;
  }

  /**
   * Returns the number of entries below {@code key}, which is neither here nor in a linked layer's
   * range.
   *
   * @param from an index within the key's group that no greater entry precedes
   */
  public int rank(byte[] key, int from) {
    if (from >= count) {
      return from;
    }
    long slice = Slices.at(key, offset);
    int low = from;
    int high = groupEnd(slice, from);
    while (low < high) {
      int probe = (low + high) >>> 1;
      if (isBelow(probe, key)) {
        low = probe + 1;
      } else {
        high = probe;
      }
    }
    return low;
  }

  /** Compares an entry with a key that has the same slice. */
  private boolean isBelow(int index, byte[] key) {
    int tail = tail(index);
    int length = key.length - offset;
    if (Tails.isShort(tail) || length <= Slices.BYTES) {
      return Tails.isShort(tail) && tail < length;
    }
    if (tail == Tails.LINK) {
      Node layer = child(index);
      return layer != null && Arrays.compareUnsigned(layer.prefix, key) < 0;
    }
    return Suffixes.compare(suffixes, Tails.position(tail), key, offset + Slices.BYTES) < 0;
  }

  private int groupEnd(long slice, int from) {
    long[] seen = slices;
    int end = Math.min(count, seen.length);
    return slice == Slices.MAX ? end : Slices.rank(seen, from, end, slice + 1);
  }

  @Override
  public int indexOf(long slice) {
    long[] seen = slices;
    return Slices.rank(seen, 0, Math.min(count, seen.length), slice);
  }

  // Prefetching

  /** Returns where {@code key} probably is, without reading a suffix. */
  public int likelyIndex(byte[] key, long slice) {
    int group = indexOf(slice);
    int code = Tails.codeOf(key, offset);
    for (int i = group; i < count && slice(i) == slice; i++) {
      if (tail(i) == Tails.LINK || Tails.code(tail(i)) == code) {
        return i;
      }
    }
    return group;
  }

  @Override
  public long glance() {
    int middle = count >> 1;
    return slice(middle) + tail(middle) + (value(middle) == this ? 1 : 0) + suffixes.length;
  }

  @Override
  public long touch() {
    long sum = Slices.touch(slices, count) + (offset == 0 ? 0 : prefix[0] + prefix[offset - 1]);
    for (int i = 0; i < count + SLOTS_PER_LINE - 1; i += SLOTS_PER_LINE) {
      int index = Math.min(i, count - 1) & Integer.MAX_VALUE;
      sum += tail(index) + (value(index) == this ? 1L : 0L);
    }
    return sum + suffixes.length;
  }

  /** Like {@link #touch}, for the suffix at {@code index}, if that is the one of {@code key}. */
  public long touchSuffix(int index, byte[] key) {
    byte[] seen = suffixes;
    int start = Tails.position(tail(index));
    int end = start + spaceFor(key);
    return start < end && end <= seen.length ? seen[start] + (long) seen[end - 1] : 0;
  }

  // Changing

  /** Returns whether the node should be split before it takes another entry. */
  public boolean isFull(Shape shape) {
    return count >= shape.width() && slice(0) != slice(count - 1);
  }

  /** Adds an absent key at its {@linkplain #rank rank}, or to a new layer linked from there. */
  public void insert(int index, byte[] key, Object value, Shape shape) {
    int space = spaceFor(key);
    if (space == 0 || !insertIntoNewLayer(index, key, value, shape)) {
      reserve(1, space, shape.width());
      add(index, key, value);
      lastInsert = index;
    }
  }

  /** Makes a layer for a key with a suffix, if its group has a link or too many suffixes. */
  private boolean insertIntoNewLayer(int index, byte[] key, Object value, Shape shape) {
    long slice = Slices.at(key, offset);
    int to = groupEnd(slice, index);
    if (to == 0 || slices[to - 1] != slice) {
      return false;
    }
    Node linked = child(to - 1);
    if (linked != null) {
      setChild(to - 1, layerAbove(linked, key, value));
      return true;
    }
    int from = to - shape.suffixesPerSlice();
    if (from < 0 || slices[from] != slice || !Tails.hasSuffix(tails[from])) {
      return false;
    }
    while (from > 0 && slices[from - 1] == slice && Tails.hasSuffix(tails[from - 1])) {
      from--;
    }
    BorderNode layer = layerOf(from, to, index, key, value, shape);
    delete(from, to);
    addLink(from, layer);
    trim(shape.width());
    return true;
  }

  /** Returns a layer for {@code linked} and a key that leaves its run of shared slices. */
  private BorderNode layerAbove(Node linked, byte[] key, Object value) {
    byte[] shared = Arrays.copyOf(key, Keys.sharedSlices(key, linked.prefix));
    BorderNode layer = empty(generation, shared, Slices.MIN, Slices.MAX);
    layer.reserve(2, layer.spaceFor(key), 2);
    layer.addLink(0, linked);
    layer.add(Arrays.compareUnsigned(linked.prefix, key) < 0 ? 1 : 0, key, value);
    return layer;
  }

  /** Returns a layer of the entries in {@code [from, to)} and a key that goes at {@code index}. */
  private BorderNode layerOf(int from, int to, int index, byte[] key, Object value, Shape shape) {
    byte[][] keys = new byte[to - from][];
    int shared = key.length;
    for (int i = 0; i < keys.length; i++) {
      keys[i] = key(from + i);
      shared = Math.min(shared, Keys.sharedSlices(key, keys[i]));
    }
    BorderNode layer = empty(generation, Arrays.copyOf(key, shared), Slices.MIN, Slices.MAX);
    layer.reserve(keys.length + 1, layer.spaceFor(keys) + layer.spaceFor(key), shape.width());
    layer.addAll(0, keys, this, from);
    layer.add(index - from, key, value);
    return layer;
  }

  /** Removes the entry or link at {@code index}. */
  public void remove(int index, Shape shape) {
    delete(index, index + 1);
    trim(shape.width());
  }

  /** Returns whether any entry is a link. */
  public boolean hasLinks() {
    for (int i = 0; i < count; i++) {
      if (isLink(i)) {
        return true;
      }
    }
    return false;
  }

  /** Replaces the link at {@code index} by the keys of its layer, a single node without links. */
  public void fold(int index, BorderNode layer, Shape shape) {
    byte[][] keys = new byte[layer.count][];
    Arrays.setAll(keys, layer::key);
    reserve(keys.length - 1, spaceFor(keys), shape.width());
    delete(index, index + 1);
    addAll(index, keys, layer, 0);
  }

  private int spaceFor(byte[][] keys) {
    int bytes = 0;
    for (byte[] key : keys) {
      bytes += spaceFor(key);
    }
    return bytes;
  }

  @SuppressWarnings("NullAway") // Slots below the count hold values.
  private void addAll(int index, byte[][] keys, BorderNode source, int from) {
    for (int i = 0; i < keys.length; i++) {
      add(index + i, keys[i], source.values[from + i]);
    }
  }

  // Copying

  /**
   * Returns the least slice of the right half, for a split that makes room for {@code incoming}. A
   * key at either edge, or beside the last one put, is taken for part of a sorted run. The cut is
   * then made at the run, so that it goes on at the edge of a node and fills that.
   */
  public long separatorFor(long incoming) {
    long first = slices[0];
    long last = slices[count - 1];
    if (incoming >= last) {
      return incoming == last ? last : last + 1;
    }
    if (incoming <= first) {
      return incoming == first ? first + 1 : first;
    }
    int index = indexOf(incoming);
    if (index == lastInsert + 1 && slices[index] > incoming) {
      return slices[index];
    }
    return index == lastInsert ? slices[index - 1] + 1 : Math.max(slices[count / 2], first + 1);
  }

  /** Returns one half of a split, after which this node must not be changed again. */
  public BorderNode half(long low, long high, Shape shape) {
    int from = indexOf(low);
    int to = groupEnd(high, from);
    if (to - from == count) {
      return new BorderNode(this, low, high);
    }
    if (from == to) {
      // A sorted run is about to fill this half like the other.
      int bytes = roomForBytes(spaceOf(0, count));
      return new BorderNode(generation, prefix, low, high, shape.width(), bytes);
    }
    return copy(generation, low, high, from, to, shape);
  }

  /** Returns a copy for another generation. */
  public BorderNode copy(Generation owner, Shape shape) {
    return copy(owner, lowFence, highFence, 0, count, shape);
  }

  private BorderNode copy(Generation owner, long low, long high, int from, int to, Shape shape) {
    int capacity = roomFor(to - from, shape.width());
    BorderNode copy = new BorderNode(owner, prefix, low, high, capacity, spaceOf(from, to));
    copy.addAll(this, from, to);
    return copy;
  }

  /** Returns a node with the entries and the range of this one and its right neighbour. */
  public BorderNode merge(Generation owner, BorderNode right) {
    int bytes = spaceOf(0, count) + right.spaceOf(0, right.count);
    BorderNode merged =
        new BorderNode(owner, prefix, lowFence, right.highFence, count + right.count, bytes);
    merged.addAll(this, 0, count);
    merged.addAll(right, 0, right.count);
    return merged;
  }
}
