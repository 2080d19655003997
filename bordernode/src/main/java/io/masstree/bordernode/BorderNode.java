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
  /** What {@link #step} returns for a key that is further away. */
  public static final int NO_STEP = Integer.MIN_VALUE;

  /** The most entries to step over from the last key. Beyond that a search is quicker. */
  private static final int NEAR = 16;

  /** The most entries for which a sorted run gets room before it needs them. */
  private static final int RUN_AHEAD = 8;

  /** Where the last key went in. A split guesses from it whether the keys come in order. */
  short lastInsert = -1;

  boolean wasMadeForOneKey;

  BorderNode(Generation generation, byte[] prefix, long low, long high, int capacity, int bytes) {
    super(generation, prefix, low, high, capacity, bytes);
  }

  BorderNode(BorderNode source, long low, long high) {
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

  /**
   * Like {@link #find}, but gives an absent key the complement of its very rank. It reads several
   * suffixes, so it suits a node that is in the processor's caches.
   */
  public int locate(byte[] key, long slice) {
    int group = indexOf(slice);
    return group < count && slice(group) == slice ? locateInGroup(key, slice, group) : ~group;
  }

  /**
   * Like {@link #locate}, for the step of an ascending run: to the entry after {@code last}, or to
   * the gap there. Returns {@link #NO_STEP} for any other key of this layer, and for a link.
   */
  public int step(int last, byte[] key) {
    long slice = Slices.at(key, offset);
    int next = last + 1;
    if (next < count) {
      if (slice(next) <= slice) {
        return holds(next, key, slice) ? next : NO_STEP;
      }
    } else if (next > count || slice > highFence) {
      return NO_STEP;
    }
    return compare(last, key, slice) < 0 ? ~next : NO_STEP;
  }

  /** Returns whether the slot at {@code index} has a key of this layer. Its value may be null. */
  public boolean holds(int index, byte[] key, long slice) {
    return slice(index) == slice && hasTailOf(index, key);
  }

  private boolean hasTailOf(int index, byte[] key) {
    int tail = tail(index);
    int length = key.length - offset;
    return length <= Slices.BYTES
        ? tail == length
        : Tails.hasSuffix(tail) && hasSuffixOf(tail, key);
  }

  /** Like {@link #locate}, for a key that is probably near the entry at {@code last}. */
  public int locateNear(int last, byte[] key, long slice) {
    if (last == 0 && slice < slice(0)) {
      return ~0; // A descending run stays at the front.
    }
    int next = Math.min(last + 1, count);
    int order = next < count ? compare(next, key, slice) : 1;
    if (order <= 0) {
      return order == 0 ? next : walkUp(next, key, slice);
    }
    order = next > 0 ? compare(next - 1, key, slice) : -1;
    return order < 0 ? ~next : order == 0 ? next - 1 : walkDown(next - 1, key, slice);
  }

  /** Searches above an entry that is less than the key. */
  private int walkUp(int from, byte[] key, long slice) {
    for (int at = from + 1; at < from + NEAR; at++) {
      int order = at < count ? compare(at, key, slice) : 1;
      if (order >= 0) {
        return order == 0 ? at : ~at;
      }
    }
    return locate(key, slice);
  }

  /** Searches below an entry that is greater than the key. */
  private int walkDown(int from, byte[] key, long slice) {
    for (int at = from - 1; at > from - NEAR; at--) {
      int order = at >= 0 ? compare(at, key, slice) : -1;
      if (order <= 0) {
        return order == 0 ? at : ~(at + 1);
      }
    }
    return locate(key, slice);
  }

  private int locateInGroup(byte[] key, long slice, int from) {
    int low = from;
    int high = slice(from + 1) == slice ? groupEnd(slice, from) : from + 1;
    while (low < high) {
      int probe = (low + high) >>> 1;
      int order = compareTail(probe, key);
      if (order == 0) {
        return probe;
      }
      low = order < 0 ? probe + 1 : low;
      high = order < 0 ? high : probe;
    }
    return ~low;
  }

  /** Compares an entry with {@code key}. The link for the key counts as equal. */
  private int compare(int index, byte[] key, long slice) {
    long own = slice(index);
    return own == slice ? compareTail(index, key) : own < slice ? -1 : 1;
  }

  /** Like {@link #compare}, for an entry that has the key's slice. */
  private int compareTail(int index, byte[] key) {
    int tail = tail(index);
    int length = key.length - offset;
    if (Tails.hasSuffix(tail) && length > Slices.BYTES) {
      return Suffixes.compare(suffixes, Tails.position(tail), key, offset + Slices.BYTES);
    }
    return Math.min(Tails.code(tail), Tails.LINK) - Math.min(length, Tails.LINK);
  }

  /** Returns the layer in which the search for {@code key} goes on after {@link #find}, or null. */
  public @Nullable Node layerFor(int found, byte[] key) {
    Node layer = found >= 0 ? child(found) : null;
    // After a race the index may be that of any link, which a short key must not be sliced for.
    if (layer == null || key.length <= layer.offset) {
      return null;
    }
    // The layer's prefix may run on for slices that the key does not have.
    return layer.offset == offset + Slices.BYTES || layer.isInLayer(key) ? layer : null;
  }

  /** Returns the result of a search that ends here, for which a link is no match. */
  public int endIndex(int found) {
    return found >= 0 && isLink(found) ? ~found : found;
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
    long slice = Slices.at(key, offset);
    int found = from < count && slice(from) == slice ? locateInGroup(key, slice, from) : ~from;
    if (found < 0) {
      return ~found;
    }
    Node layer = child(found);
    return layer != null && Arrays.compareUnsigned(layer.prefix, key) < 0 ? found + 1 : found;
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

  /** A sorted run will soon need more room, so it gets some at once. */
  private void grow(int index, int space, Shape shape) {
    boolean inRun = index == lastInsert || index == lastInsert + 1;
    int room = shape.width() - count - 1;
    int ahead = inRun ? Math.max(0, Math.min(Math.min(RUN_AHEAD, count / 2), room)) : 0;
    reserve(1 + ahead, space + ahead * space, shape.width());
  }

  /** Removes the entry or link at {@code index}. */
  public void remove(int index, Shape shape) {
    wasMadeForOneKey = wasMadeForOneKey && shape.isSparse(count);
    delete(index);
    try {
      trim(shape.width());
    } catch (VirtualMachineError ignored) {
      // The entry is gone, and must be counted. The old arrays serve as well.
    }
  }

  /**
   * Returns whether a put made this node for its key, at the edge of a full node or above a layer,
   * and few keys have followed. If a removal undid that, the next put would only redo it. So the
   * node stays until the keys beside or below it go.
   */
  public boolean wasMadeForOneKey() {
    return wasMadeForOneKey;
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
    int capacity = roomFor(count, shape.width());
    BorderNode copy =
        new BorderNode(owner, prefix, lowFence, highFence, capacity, spaceOf(0, count));
    copy.addAll(this, 0, count);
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
