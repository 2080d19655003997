package io.masstree.persistence.tree;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.OrderedMap;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.LargeValue;
import java.util.Arrays;
import java.util.Objects;

/**
 * A position among the entries of one node, at first before them.
 *
 * <p>Moving and searching never put a key together: that waits until somebody asks for it.
 */
public final class EntryReader {
  /** The tag of a tombstone, which looks like a large value without a reference. */
  static final int TOMBSTONE = 1;

  private static final int NO_KEY = -2;

  private static final int CACHE_LINE = 64;

  /** About as many loads as a core keeps under way. */
  private static final int MAX_PREFETCHES = 24;

  private final PageNode node;
  private final byte[] bytes;
  private final ByteReader in;

  private int index = -1;
  private int entryAt;
  private int shared;
  private int suffixAt;
  private int suffixLength;
  private int valueTag;

  /** During a search, the length of the prefix that the entry shares with the key sought. */
  private int matched;

  /** The sum of the bytes that were prefetched, without which the loads would be dropped. */
  @SuppressWarnings("UnusedVariable")
  private int prefetched;

  private byte[] key = KeyOrder.LEAST;
  private int keyIndex = NO_KEY;

  public EntryReader(PageNode node) {
    this.node = node;
    this.bytes = node.bytes;
    this.in = new ByteReader(bytes, 0);
  }

  public int index() {
    return index;
  }

  /** Moves to the next entry, or stays and returns false. */
  public boolean next() {
    if (index + 1 >= node.count) {
      return false;
    }
    parse(index + 1, index < 0 ? node.restartOffset(0) : end());
    return true;
  }

  /**
   * Returns whether the entry is above the one before it, whose key was read last and had {@code
   * before} bytes. The first is compared with the low fence. It must lie within the node.
   */
  public boolean follows(int before) {
    require((long) suffixAt + suffixLength + valueLength() <= bytes.length);
    require((long) shared + suffixLength <= OrderedMap.MAX_KEY_LENGTH + (node.isLeaf() ? 0 : 1));
    if (index % PageNode.RESTART_INTERVAL != 0) {
      return suffixLength > 0 && isAtOrAbove(key, 0, before);
    }
    require(entryAt == node.restartOffset(index / PageNode.RESTART_INTERVAL));
    return isAtOrAbove(bytes, node.lowAt, node.lowLength)
        && (index == 0 ? node.isLeaf() || suffixLength == 0 : restartsAbove(before));
  }

  /** Also returns false if the entry could share more with its base, which a search relies on. */
  private boolean isAtOrAbove(byte[] base, int at, int length) {
    return shared == length
        || (shared < length
            && suffixLength > 0
            && Byte.compareUnsigned(bytes[suffixAt], base[at + shared]) > 0);
  }

  /** Compares an entry that builds on the low fence with the key before it. */
  private boolean restartsAbove(int before) {
    return shared <= before
        && Arrays.equals(key, 0, shared, bytes, node.lowAt, node.lowAt + shared)
        && Arrays.compareUnsigned(key, shared, before, bytes, suffixAt, valueAt()) < 0;
  }

  /** Requires a value that suits the node, and returns how many entries it stands for. */
  long verifyValue() {
    if (node.isLeaf() && !hasLargeValue()) {
      require(!isTombstone() || node.role == Role.CHANGES);
      return 1;
    }
    require(hasLargeValue() == node.isLeaf());
    if (node.isLeaf()) {
      in.moveTo(valueAt());
      LargeValue.read(in, node.block.file());
      require(in.position() == end() && node.role != Role.RANGES);
      return 1;
    }
    boolean mayFilter = node.level == 1 && node.block.file() != DataFile.PAGE_FILE;
    require(mayFilter ? filterAt() <= end() : filterAt() == end());
    return child().entries();
  }

  public void moveTo(int target) {
    if (target < index || index < target - target % PageNode.RESTART_INTERVAL) {
      restart(target / PageNode.RESTART_INTERVAL);
    }
    while (index < target) {
      parse(index + 1, end());
    }
  }

  /**
   * Moves to the greatest entry at or below {@code sought}, or else before the first.
   *
   * @return whether the entry's key is {@code sought}
   */
  public boolean seekFloor(byte[] sought) {
    prefetchRestarts();
    int base =
        KeyOrder.shortCommonPrefix(
            bytes, node.lowAt, sought, 0, Math.min(node.lowLength, sought.length));
    boolean belowFence = order(node.lowAt, node.lowLength, sought, 0, base) > 0;
    int restart = belowFence ? -1 : floorRestart(sought, base);
    if (restart < 0) {
      index = -1;
      return false;
    }
    prefetchInterval(restart);
    restart(restart);
    matched = base;
    int order = compareWith(sought);
    int last = Math.min(node.count, index + PageNode.RESTART_INTERVAL) - 1;
    while (order < 0 && index < last) {
      int previousAt = entryAt;
      parse(index + 1, end());
      order = compareWith(sought);
      if (order > 0) {
        parse(index - 1, previousAt);
      }
    }
    return order == 0;
  }

  /**
   * A cached leaf is seldom in the processor's cache, and each step of a search would wait for
   * memory before it knew the next. These loads do not depend on each other, so they wait together.
   */
  private void prefetchRestarts() {
    int sum = 0;
    for (int i = Math.min(PageNode.restartsFor(node.count), MAX_PREFETCHES) - 1; i >= 0; i--) {
      sum += bytes[node.restartOffset(i)];
    }
    prefetched = sum;
  }

  private void prefetchInterval(int restart) {
    int from = node.restartOffset(restart);
    boolean isLast = restart + 1 == PageNode.restartsFor(node.count);
    int to = isLast ? bytes.length : node.restartOffset(restart + 1);
    to = Math.min(to, from + MAX_PREFETCHES * CACHE_LINE);
    int sum = 0;
    for (int at = from + CACHE_LINE; at < to; at += CACHE_LINE) {
      sum += bytes[at];
    }
    prefetched += sum;
  }

  private int floorRestart(byte[] sought, int base) {
    int low = 0;
    int high = PageNode.restartsFor(node.count) - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      restart(middle);
      matched = base;
      if (compareWith(sought) <= 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return high;
  }

  /**
   * Orders the entry against {@code sought}. The key that the entry shares with is at most {@code
   * sought} and has {@link #matched} bytes in common with it, so mostly the lengths decide.
   */
  private int compareWith(byte[] sought) {
    if (shared != matched) {
      return matched - shared;
    }
    int common =
        KeyOrder.shortCommonPrefix(
            bytes, suffixAt, sought, shared, Math.min(suffixLength, sought.length - shared));
    matched += common;
    return order(suffixAt, suffixLength, sought, shared, common);
  }

  /** Orders bytes of the node against the rest of a key, given how many they have in common. */
  private int order(int at, int length, byte[] sought, int from, int common) {
    return common == length || from + common == sought.length
        ? length - (sought.length - from)
        : Byte.compareUnsigned(bytes[at + common], sought[from + common]);
  }

  private void restart(int restart) {
    parse(restart * PageNode.RESTART_INTERVAL, node.restartOffset(restart));
  }

  private void parse(int entry, int offset) {
    index = entry;
    entryAt = offset;
    shared = bytes[offset];
    suffixLength = bytes[offset + 1];
    valueTag = bytes[offset + 2];
    suffixAt = offset + 3;
    if ((shared | suffixLength | valueTag) < 0) {
      parseLongLengths(offset);
    }
  }

  private void parseLongLengths(int offset) {
    in.moveTo(offset);
    shared = in.varint();
    suffixLength = in.varint();
    valueTag = in.varint();
    suffixAt = in.position();
  }

  private int end() {
    return valueAt() + valueLength();
  }

  public int keyLength() {
    return shared + suffixLength;
  }

  /** Returns an array that starts with the key, until the reader moves. */
  public byte[] keyBuffer() {
    if (keyIndex == index) {
      return key;
    }
    if (keyIndex != index - 1) {
      int target = index;
      for (restart(index / PageNode.RESTART_INTERVAL); index < target; parse(index + 1, end())) {
        applySuffix();
      }
    }
    applySuffix();
    return key;
  }

  private void applySuffix() {
    if (key.length < keyLength()) {
      // No key is longer than its node, which bounds the allocation.
      key = Arrays.copyOf(key, 2 * Objects.checkIndex(keyLength(), bytes.length));
    }
    if (index % PageNode.RESTART_INTERVAL == 0) {
      System.arraycopy(bytes, node.lowAt, key, 0, shared);
    }
    System.arraycopy(bytes, suffixAt, key, shared, suffixLength);
    keyIndex = index;
  }

  public byte[] key() {
    return Arrays.copyOf(keyBuffer(), keyLength());
  }

  public int compareKey(byte[] other, int from, int length) {
    return Arrays.compareUnsigned(keyBuffer(), 0, keyLength(), other, from, from + length);
  }

  /** Returns the array that holds the stored value, at {@link #valueAt}. */
  public byte[] bytes() {
    return bytes;
  }

  public int valueAt() {
    return suffixAt + suffixLength;
  }

  public int valueLength() {
    return valueTag >>> 1;
  }

  public boolean hasLargeValue() {
    return (valueTag & 1) != 0 && !isTombstone();
  }

  /** Returns whether the entry says that its key was removed. */
  public boolean isTombstone() {
    return valueTag == TOMBSTONE;
  }

  /** Returns twice the length of the stored value, plus one for a large value or a tombstone. */
  int valueTag() {
    return valueTag;
  }

  public LargeValue largeValue() {
    return LargeValue.read(new ByteReader(bytes, valueAt()), node.block.file());
  }

  public Subtree child() {
    return node.childAt(valueAt());
  }

  /** Returns where the reference to a child ends. */
  int filterAt() {
    in.moveTo(valueAt());
    Subtree.read(in, node.block.file(), node.role, node.level - 1);
    return in.position();
  }

  byte[] filter() {
    return node.level == 1 ? Arrays.copyOfRange(bytes, filterAt(), end()) : Filter.NONE;
  }
}
