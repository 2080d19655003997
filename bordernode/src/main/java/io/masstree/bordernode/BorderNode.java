package io.masstree.bordernode;

import java.lang.invoke.VarHandle;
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
  /** The references in one cache line. */
  private static final int SLOTS_PER_LINE = 16;

  /** Where the last key went in. A split guesses from it whether the keys come in order. */
  private short lastInsert = -1;

  private boolean isOverflow;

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
    VarHandle.releaseFence();
    setValue(index, child);
  }

  /** Returns whether the entry at {@code index} is a link. */
  public boolean isLink(int index) {
    return tail(index) == Tails.LINK;
  }

  /** Copies the values from {@code from} up to the next link, as many as fit, and counts them. */
  public int copyValues(int from, @Nullable Object[] target) {
    @Nullable Object[] seen = values;
    int end = Math.min(Math.min(count, seen.length), from + target.length);
    int length = nextLink(from, end) - from;
    if (length > 0) {
      System.arraycopy(seen, from, target, 0, length);
    }
    return Math.max(0, length);
  }

  /** Returns the key at {@code index} of a node that is not changing. */
  public byte[] key(int index) {
    KeyView view = new KeyView();
    view.point(prefix, slices[index], tails[index], suffixes);
    return view.toArray();
  }

  /**
   * Counts the entries from {@code from} on that a copy has from {@code copyFrom} on. It reads no
   * suffix and no value, so it may stop at an entry that is equal. Neither node may be changing.
   */
  public int sharedRun(int from, BorderNode copy, int copyFrom) {
    if (prefix != copy.prefix) {
      return 0;
    }
    int most = Math.min(count - from, copy.count - copyFrom);
    int run = 0;
    while (run < most && sharesEntry(from + run, copy, copyFrom + run)) {
      run++;
    }
    return run;
  }

  private boolean sharesEntry(int index, BorderNode copy, int copyIndex) {
    return values[index] == copy.values[copyIndex]
        && slices[index] == copy.slices[copyIndex]
        && tails[index] == copy.tails[copyIndex]
        && (suffixes == copy.suffixes || !Tails.hasSuffix(tails[index]));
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

  /** Like {@link #find}, but without a search if the key is next to entry {@code last}. */
  public int findNear(int last, byte[] key, long slice) {
    if (last >= 0 && last < count) {
      int next = last + 1;
      if (next == count) {
        if (precedes(last, key, slice)) {
          return ~next;
        }
      } else if (holds(next, key, slice)) {
        return next;
      }
      if (last > 0 && holds(last - 1, key, slice)) {
        return last - 1;
      }
    }
    return find(key, slice);
  }

  /** Returns whether an entry is below {@code key}, and not the link for it. */
  private boolean precedes(int index, byte[] key, long slice) {
    long own = slice(index);
    return own < slice || (own == slice && !isLink(index) && isBelow(index, key));
  }

  /** Returns the layer in which the search for {@code key} goes on after {@link #find}, or null. */
  public @Nullable Node layerFor(int found, byte[] key) {
    Node layer = found >= 0 ? child(found) : null;
    // The layer's prefix may run on for slices that the key does not have.
    if (layer != null && layer.offset > offset + Slices.BYTES && !layer.isInLayer(key)) {
      return null;
    }
    return layer;
  }

  /** Returns the result of a search that ends here, for which a link is no match. */
  public int endIndex(int found) {
    return found >= 0 && isLink(found) ? ~found : found;
  }

  /** Returns whether an entry is {@code key}, or the link for it. */
  private boolean holds(int index, byte[] key, long slice) {
    if (slice(index) != slice) {
      return false;
    }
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
    // A descending run puts each key before the last one.
    if (slice(from) != slice || (from == lastInsert && !isBelow(from, key))) {
      return from;
    }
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

  /** Returns the index after the group of {@code slice}, which is not before {@code from}. */
  int groupEnd(long slice, int from) {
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

  /** Returns where {@code key} probably is in its group, without reading a suffix. */
  public int likelyIndex(byte[] key, int group) {
    long slice = Slices.at(key, offset);
    int code = Tails.codeOf(key, offset);
    for (int i = group; i < count && slice(i) == slice; i++) {
      if (tail(i) == Tails.LINK || Tails.code(tail(i)) == code) {
        return i;
      }
    }
    return group;
  }

  @Override
  public long prefetch() {
    return (long) slices.length + tails.length + values.length + suffixes.length;
  }

  /** Like {@link #prefetch}, for the entry at {@code index} and the layer's prefix. */
  public long prefetchEntry(int index) {
    return tail(index) + (value(index) == this ? 1L : 0L) + (offset == 0 ? 0 : prefix[offset - 1]);
  }

  /** Like {@link #prefetch}, for a scan that reads the values and the keys at both ends. */
  public long prefetchValues() {
    int last = Math.max(0, count - 1);
    long sum = prefetch() + slice(last) + tail(last);
    for (int i = last; i > 0; i -= SLOTS_PER_LINE) {
      sum += value(i) == this ? 1 : 0;
    }
    return sum;
  }

  /** Like {@link #prefetch}, for the suffix at {@code index}, if that is the one of {@code key}. */
  public long prefetchSuffix(int index, byte[] key) {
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

  /**
   * Writes one key under the lock, if the node is still at version {@code seen}. The node is then
   * at the version {@linkplain #after after} that. If this throws, it has written nothing.
   *
   * @param index where the key is, or the complement of its {@linkplain #rank rank}
   * @param value the key's new value, or null to remove it
   */
  public boolean tryWrite(int seen, int index, byte[] key, @Nullable Object value, Shape shape) {
    int next = after(seen);
    if (!tryLock(seen)) {
      return false;
    }
    boolean isWritten = false;
    try {
      if (value == null) {
        remove(index, shape);
      } else if (index >= 0) {
        setValue(index, value);
      } else {
        insert(~index, key, value, shape);
      }
      isWritten = true;
      unlock(next);
    } catch (RuntimeException | Error e) {
      version = next;
      if (!isWritten) {
        throw e;
      }
    }
    return true;
  }

  /** Adds an absent key at its {@linkplain #rank rank}, or to a new layer linked from there. */
  public void insert(int index, byte[] key, Object value, Shape shape) {
    int space = spaceFor(key);
    if (space > 0 && Layers.isNeeded(this, index, Slices.at(key, offset), shape)) {
      OutOfLine.run(() -> Layers.insert(this, index, key, value, shape));
      return;
    }
    if (!hasRoom(1, space)) {
      OutOfLine.run(() -> grow(index, space, shape));
    }
    add(index, key, value);
    lastInsert = (short) index;
  }

  /** A sorted run will soon need more room, so it gets a quarter more at once. */
  private void grow(int index, int space, Shape shape) {
    boolean inRun = index == lastInsert || index == lastInsert + 1;
    int ahead = inRun ? Math.max(0, Math.min(count / 4, shape.width() - count - 1)) : 0;
    reserve(1 + ahead, space + ahead * (spaceOf(0, count) / (count + 1)), shape.width());
  }

  /** Removes the entry or link at {@code index}. */
  public void remove(int index, Shape shape) {
    isOverflow = isOverflow && shape.isSparse(count);
    delete(index);
    try {
      trim(shape.width());
    } catch (VirtualMachineError ignored) {
      // The entry is gone, and must be counted. The old arrays serve as well.
    }
  }

  /**
   * Returns whether this node was split off empty from a full one, and has had few keys since. To
   * merge it back would only make the next put split again, so that is left to its neighbour.
   */
  public boolean isOverflow() {
    return isOverflow;
  }

  /** Returns whether any entry is a link. */
  public boolean hasLinks() {
    return nextLink(0, count) < count;
  }

  /** Replaces the link at {@code index} by the keys of its layer, a single node without links. */
  public void fold(int index, BorderNode layer, Shape shape) {
    Layers.fold(this, index, layer, shape);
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
      BorderNode overflow = new BorderNode(generation, prefix, low, high, shape.width(), bytes);
      overflow.isOverflow = true;
      return overflow;
    }
    return copy(generation, low, high, from, to, shape);
  }

  /**
   * Returns a copy of a frozen node that shares its suffixes, and writes new ones after them. Only
   * one such copy may ever be changed.
   */
  public BorderNode copySharingSuffixes(Generation owner, Shape shape) {
    int capacity = roomFor(count, shape.width());
    BorderNode copy = new BorderNode(owner, prefix, lowFence, highFence, capacity, 0);
    copy.shareSuffixesOf(this);
    return copy;
  }

  /** Returns a copy that shares no array. */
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
