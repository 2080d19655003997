package io.masstree.bordernode;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a border node: parallel arrays with no object per key, which grow and shrink with
 * their contents. It knows where entries are, and {@link BorderNode} knows what they mean.
 *
 * <p>A change that throws leaves the entries as they were: after its first assignment it neither
 * allocates nor calls. A racing reader may see arrays of different ages, so each read is bounded by
 * its array.
 */
abstract sealed class Entries extends Node permits BorderNode {
  private static final int MIN_SPARE_ENTRIES = 3;

  /** Slots grow by this fraction: a half. More wastes heap, and less copies too often. */
  private static final int SPARE_SLOTS = 2;

  /** Suffixes are most of the heap of long keys, so they grow by a quarter only. */
  private static final int SPARE_BYTES = 4;

  /**
   * A shift takes free slots along, up to a multiple of this many. The copy of an odd remainder
   * would cost a mispredicted branch in each array.
   */
  private static final int SHIFT_BLOCK = 8;

  long[] slices;
  int[] tails;
  @Nullable Object[] values;
  byte[] suffixes;

  /**
   * Whether all tails are one short length, as with numbers. They are then {@linkplain
   * Tails#repeated shared} between nodes: no heap, no cache miss, and nothing to move.
   */
  private boolean sharesTails;

  /** False if no entry is a link, so that a scan need not read the tails. */
  private boolean mayHaveLinks;

  /** The bytes of {@link #suffixes} that were written. */
  private int used;

  /** The bytes of those that no entry needs any more. */
  private int garbage;

  Entries(Generation generation, byte[] prefix, long low, long high, int capacity, int bytes) {
    super(generation, prefix, low, high);
    slices = new long[capacity];
    tails = Tails.repeated(0);
    sharesTails = true;
    values = new Object[capacity];
    suffixes = Suffixes.allocate(bytes);
    // A racing reader that finds this node must find its arrays.
    VarHandle.storeStoreFence();
  }

  /** Takes over the arrays of a node that will not be changed again. */
  Entries(Entries source, long low, long high) {
    super(source.generation, source.prefix, low, high);
    boolean fits = source.suffixes.length <= roomForBytes(source.used) + Slices.BYTES;
    suffixes = fits ? source.suffixes : Suffixes.copy(source.suffixes, source.used);
    slices = source.slices;
    tails = source.tails;
    sharesTails = source.sharesTails;
    values = source.values;
    mayHaveLinks = source.mayHaveLinks;
    count = source.count;
    used = source.used;
    garbage = source.garbage;
    VarHandle.storeStoreFence();
  }

  /** Returns the slice at {@code index}. */
  public final long slice(int index) {
    long[] seen = slices;
    return index < seen.length ? seen[index] : Slices.MAX;
  }

  final int tail(int index) {
    int[] seen = tails;
    return index < seen.length ? seen[index] : 0;
  }

  /** Returns the value or the linked node at {@code index}. */
  public final @Nullable Object value(int index) {
    @Nullable Object[] seen = values;
    return index < seen.length ? seen[index] : null;
  }

  /** Returns true if an entry is a link, and perhaps also if one was. */
  public final boolean mayHaveLinks() {
    return mayHaveLinks;
  }

  /** Returns the index of the first link in {@code [from, to)}, or else {@code to}. */
  final int nextLink(int from, int to) {
    for (int i = from; mayHaveLinks && i < to; i++) {
      if (tail(i) == Tails.LINK) {
        return i;
      }
    }
    return to;
  }

  /** Replaces the value at {@code index}. */
  public final void setValue(int index, Object value) {
    values[index] = value;
  }

  /** Returns the number of entries that fit without growing. */
  public final int capacity() {
    return slices.length;
  }

  /** Returns the number of tails that take heap of this node's own. */
  public final int tailCapacity() {
    return sharesTails ? 0 : tails.length;
  }

  /** Returns the number of bytes set aside for suffixes. */
  public final int suffixCapacity() {
    return suffixes.length;
  }

  /** Returns {@code count} with room to grow, as far as {@code width}. */
  static int roomFor(int count, int width) {
    int wanted = count + Math.max(MIN_SPARE_ENTRIES, count / SPARE_SLOTS);
    return Math.max(count, Math.min(width, (wanted + 1) & ~1));
  }

  static int roomForBytes(int bytes) {
    return Math.min(Tails.POSITION_LIMIT, bytes + bytes / SPARE_BYTES);
  }

  /** Returns the space that the suffix of {@code key} takes in this layer. */
  final int spaceFor(byte[] key) {
    return spaceFor(key.length - offset);
  }

  /** Returns the space that a key takes, which has this many bytes from its slice on. */
  static int spaceFor(int length) {
    return length > Slices.BYTES ? Suffixes.space(length - Slices.BYTES) : 0;
  }

  /** Returns the space that the suffixes of the entries in {@code [from, to)} take. */
  final int spaceOf(int from, int to) {
    if (used == garbage || to - from == count) {
      return used - garbage;
    }
    int bytes = 0;
    for (int i = from; i < to; i++) {
      bytes += spaceOf(tails[i]);
    }
    return bytes;
  }

  private int spaceOf(int tail) {
    return Suffixes.spaceAt(suffixes, Tails.position(tail)) & Tails.suffixMask(tail);
  }

  /** Returns where the next suffix goes. */
  final int freePosition() {
    return used;
  }

  final boolean hasRoom(int entries, int bytes) {
    return count + entries <= slices.length && used + bytes <= suffixes.length;
  }

  /** Makes room for more entries and suffix bytes. */
  final void reserve(int entries, int bytes, int width) {
    if (count + entries > slices.length) {
      resize(roomFor(count + entries, width));
    }
    if (used + bytes > suffixes.length) {
      repack(roomForBytes(used - garbage + bytes));
    }
  }

  /** Gives back memory once much of it is unused. */
  final void trim(int width) {
    if (roomFor(roomFor(count, width), width) < slices.length) {
      resize(roomFor(count, width));
    }
    if (garbage > suffixes.length / 4) {
      repack(roomForBytes(used - garbage));
    }
  }

  private void resize(int capacity) {
    long[] newSlices = Arrays.copyOf(slices, capacity);
    int[] newTails = sharesTails ? tails : Arrays.copyOf(tails, capacity);
    values = Arrays.copyOf(values, capacity);
    slices = newSlices;
    tails = newTails;
  }

  private void repack(int bytes) {
    if (garbage == 0) {
      suffixes = Suffixes.copy(suffixes, bytes);
      return;
    }
    byte[] packed = Suffixes.allocate(bytes);
    int[] newTails = tails.clone();
    used = moveSuffixes(newTails, 0, count, packed, 0);
    garbage = 0;
    suffixes = packed;
    tails = newTails;
  }

  /** Copies the suffixes of some tails, points those at the copies, and returns where they end. */
  private int moveSuffixes(int[] moved, int from, int to, byte[] target, int start) {
    int position = start;
    for (int i = from; i < to; i++) {
      int tail = moved[i];
      int space = spaceOf(tail);
      Suffixes.append(suffixes, Tails.position(tail), target, position, space);
      moved[i] = Tails.of(Tails.code(tail), position & Tails.suffixMask(tail));
      position += space;
    }
    return position;
  }

  /** Stores a key at {@code index}, in reserved room. */
  final void add(int index, byte[] key, Object value) {
    add(index, key, offset, key.length, value);
  }

  /** Stores a key, of which {@code [from, to)} is the part from its slice on. */
  final void add(int index, byte[] bytes, int from, int to, @Nullable Object value) {
    long slice = Slices.at(bytes, from, to);
    int tail = Tails.codeOf(bytes, from, to);
    int end = used;
    admit(tail);
    if (Tails.hasSuffix(tail)) {
      tail = Tails.of(tail, used);
      end = Suffixes.write(bytes, from + Slices.BYTES, to, suffixes, used);
    }
    splice(index, index, 1);
    slices[index] = slice;
    if (!sharesTails) {
      tails[index] = tail;
    }
    values[index] = value;
    used = end;
  }

  /** Replaces the entries in {@code [from, to)} by a link. If there are none, room is reserved. */
  final void link(int from, int to, Node layer) {
    long slice = Slices.at(layer.prefix, offset);
    int freed = spaceOf(from, to);
    ownTails();
    VarHandle.releaseFence();
    splice(from, to, 1);
    slices[from] = slice;
    tails[from] = Tails.LINK;
    values[from] = layer;
    mayHaveLinks = true;
    garbage += freed;
  }

  /** Replaces the link at {@code index} by keys that go on after its slice, in reserved room. */
  final void unlink(int index, byte[][] keys, @Nullable Object[] keyValues) {
    long slice = slices[index];
    int[] keyTails = new int[keys.length];
    int end = used;
    for (int i = 0; i < keys.length; i++) {
      keyTails[i] = Tails.of(Tails.codeOf(keys[i], offset), end);
      end = Suffixes.write(keys[i], offset + Slices.BYTES, keys[i].length, suffixes, end);
    }
    splice(index, index + 1, keys.length);
    for (int i = 0; i < keys.length; i++) {
      slices[index + i] = slice;
      tails[index + i] = keyTails[i];
      values[index + i] = keyValues[i];
    }
    used = end;
  }

  /** Makes the tails able to hold one with this code. */
  private void admit(int code) {
    if (sharesTails && count == 0 && Tails.isShort(code)) {
      tails = Tails.repeated(code);
    } else if (sharesTails && code != tails[0]) {
      ownTails();
    }
  }

  private void ownTails() {
    if (sharesTails) {
      tails = Arrays.copyOf(tails, slices.length);
      sharesTails = false;
    }
  }

  /** Appends entries of another node of this layer, in reserved room of a node not yet shared. */
  final void addAll(Entries source, int from, int to) {
    int length = to - from;
    copySlots(source, from, to);
    if (used == 0 && source.garbage == 0 && length == source.count) {
      System.arraycopy(source.suffixes, 0, suffixes, 0, source.used);
      used = source.used;
    } else if (source.used > 0) {
      used = source.moveSuffixes(tails, count, count + length, suffixes, used);
    }
    count += length;
  }

  /** Fills an empty node with the entries of another, and goes on in its array of suffixes. */
  final void shareSuffixesOf(Entries source) {
    copySlots(source, 0, source.count);
    suffixes = source.suffixes;
    used = source.used;
    garbage = source.garbage;
    count = source.count;
  }

  /** Copies all but the suffixes to the slots after the count. */
  private void copySlots(Entries source, int from, int to) {
    if (source.sharesTails) {
      admit(source.tails[0]);
    } else {
      ownTails();
    }
    mayHaveLinks |= source.nextLink(from, to) < to;
    System.arraycopy(source.slices, from, slices, count, to - from);
    if (!sharesTails) {
      System.arraycopy(source.tails, from, tails, count, to - from);
    }
    System.arraycopy(source.values, from, values, count, to - from);
  }

  /** Removes the entry at {@code index}. */
  final void delete(int index) {
    int freed = spaceOf(tails[index]);
    splice(index, index + 1, 0);
    garbage += freed;
  }

  /** Turns the entries in {@code [from, to)} into {@code slots} slots, for the caller to assign. */
  private void splice(int from, int to, int slots) {
    int newCount = count - (to - from) + slots;
    if (to < count) {
      int room = slices.length - Math.max(to, from + slots);
      shift(to, from + slots, Math.min(room, (count - to + SHIFT_BLOCK - 1) & -SHIFT_BLOCK));
    }
    for (int i = newCount; i < count; i++) {
      values[i] = null;
    }
    count = newCount;
  }

  /** Moves entries in all the arrays or, if it throws, in none. */
  private void shift(int from, int to, int length) {
    System.arraycopy(values, from, values, to, length);
    boolean slicesMoved = false;
    try {
      System.arraycopy(slices, from, slices, to, length);
      slicesMoved = true;
      if (!sharesTails) {
        System.arraycopy(tails, from, tails, to, length);
      }
    } catch (StackOverflowError e) {
      // The values have moved, so the rest follows without a call.
      for (int moved = 0; moved < length; moved++) {
        int i = to < from ? moved : length - 1 - moved;
        if (!slicesMoved) {
          slices[to + i] = slices[from + i];
        }
        if (!sharesTails) {
          tails[to + i] = tails[from + i];
        }
      }
    }
  }

  /** Returns what is wrong with the storage of this unchanging node, or null. */
  final @Nullable String storageFault() {
    boolean tailsFit = sharesTails ? count <= tails.length : tails.length == slices.length;
    if (count > slices.length || !tailsFit || values.length != slices.length) {
      return "arrays do not fit the count";
    }
    int live = 0;
    for (int i = 0; i < values.length; i++) {
      if ((values[i] != null) != (i < count)) {
        return "slot " + i + (i < count ? " has no value" : " keeps a value alive");
      }
      if (i < count && tails[i] == Tails.LINK && !mayHaveLinks) {
        return "slot " + i + " is a link that scans would take for a value";
      }
      live += i < count ? spaceOf(tails[i]) : 0;
    }
    return live == used - garbage ? null : "suffix bytes are miscounted";
  }
}
