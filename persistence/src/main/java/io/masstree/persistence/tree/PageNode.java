package io.masstree.persistence.tree;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.DataFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A leaf or interior node, uncompressed. Both are sorted lists of entries; an interior node's keys
 * are the low fences of its children, and its values refer to them.
 *
 * <p>An entry stores only what its key does not share with the key before it. Every {@link
 * #RESTART_INTERVAL}th entry shares with the low fence instead, so reading can start there.
 */
public final class PageNode {
  static final int RESTART_INTERVAL = 16;

  private static final VarHandle OFFSET =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  public final BlockRef block;
  public final int level;
  public final Role role;
  public final Origin origin;
  public final int count;

  final byte[] bytes;
  final int lowAt;
  final int lowLength;
  private final int highAt;
  private final int restartsAt;

  /** The number of entries in the leaves at or below this node once it is verified, or else 0. */
  private volatile long entries;

  private boolean hasLargeValues;

  /** The {@link ChildIndex} of a verified interior node. */
  private long @Nullable [] children;

  /** The {@link TreeFilter} of a root, if it has one. It is set before the node is shared. */
  long @Nullable [] treeFilter;

  // The cache keeps its lists in the nodes, so that a hit loads little but the node itself.
  final long address;
  final int hash;
  private final int checksum;
  @Nullable NodeCache cache;
  @Nullable PageNode nextInBucket;
  PageNode older = this;
  PageNode newer = this;

  /** The cache's note of a hit. A lost update costs at most an early eviction. */
  boolean recentlyUsed;

  private PageNode(BlockRef block, byte[] bytes) {
    this.block = block;
    this.bytes = bytes;
    this.address = block.address();
    this.hash = NodeCache.hash(address);
    this.checksum = block.checksum();
    ByteReader in = new ByteReader(bytes, Block.BODY_AT);
    level = in.u8();
    role = block.file() == DataFile.PAGE_FILE ? Role.BASE : Role.withCode(in.u8());
    origin = new Origin(in.varlong(), in.varlong(), block.checkpoint());
    count = in.varint();
    lowLength = in.varint();
    lowAt = Objects.checkFromIndexSize(in.position(), lowLength, bytes.length);
    highAt = lowAt + lowLength;
    in.moveTo(highAt);
    int highSuffix = in.varint() == 0 ? 0 : in.varint();
    restartsAt = in.position() + highSuffix;
  }

  /** Reads a node. A leaf is not yet {@link #verified}, which would double a lookup's cost. */
  public static PageNode read(BlockReader blocks, Subtree subtree) {
    PageNode node = parse(blocks, subtree.block(), Block.Kind.ofLevel(subtree.level()));
    if (!(node.isLeaf() ? node : node.verified(blocks)).matches(subtree)) {
      throw blocks.damage(node.block, "the parent's totals are wrong for the node");
    }
    return node;
  }

  /** Reads and verifies a node, whatever its parent may say of it. */
  public static PageNode read(BlockReader blocks, BlockRef block, Block.Kind kind) {
    return parse(blocks, block, kind).verified(blocks);
  }

  /** Returns the leaf that reading a block of this body would give. */
  static PageNode written(BlockRef block, byte[] body, int length) {
    byte[] bytes = new byte[Block.BODY_AT + length];
    System.arraycopy(body, 0, bytes, Block.BODY_AT, length);
    return new PageNode(block, bytes);
  }

  private static PageNode parse(BlockReader blocks, BlockRef block, Block.Kind kind) {
    byte[] bytes = blocks.read(block, kind);
    try {
      PageNode node = new PageNode(block, bytes);
      require(node.count > 0 && kind == Block.Kind.ofLevel(node.level));
      return node;
    } catch (IndexOutOfBoundsException e) {
      throw blocks.malformed(block, kind);
    }
  }

  /**
   * Returns this node if it is as the format says, so that no search or scan need check: a right
   * checksum does not prove that this library wrote it. Only the first call costs.
   */
  public PageNode verified(BlockReader blocks) {
    Block.Kind kind = Block.Kind.ofLevel(level);
    try {
      int misplaced = entries > 0 ? -1 : verify();
      if (misplaced >= 0) {
        throw blocks.damage(block, "key " + misplaced + " is out of order in the " + kind);
      }
      return this;
    } catch (IndexOutOfBoundsException e) {
      throw blocks.malformed(block, kind);
    }
  }

  /** Returns the index of the first key that is out of order, or -1. Other faults throw. */
  private int verify() {
    require(0 < origin.family() && origin.family() <= ByteReader.serial(origin.mapId()));
    require(restartOffset(0) == restartsAt + restartsFor(count) * Integer.BYTES);
    EntryReader entry = new EntryReader(this);
    long total = 0;
    for (int before = 0; entry.next(); before = entry.keyLength()) {
      if (!entry.follows(before)) {
        return entry.index();
      }
      entry.keyBuffer();
      total += entry.verifyValue();
      hasLargeValues |= entry.hasLargeValue();
    }
    if (!KeyOrder.below(entry.key(), high())) {
      return entry.index();
    }
    if (role == Role.RANGES && isLeaf()) {
      verifyRanges();
    }
    children = isLeaf() ? null : ChildIndex.of(this);
    entries = total;
    return -1;
  }

  /** A search looks only at the last range that starts at or below its key. */
  private void verifyRanges() {
    byte[] end = KeyOrder.LEAST;
    for (EntryReader range = new EntryReader(this); range.next(); ) {
      require(KeyOrder.atMost(end, range.key()));
      int at = range.valueAt();
      end =
          range.valueLength() == 0 ? null : Arrays.copyOfRange(bytes, at, at + range.valueLength());
      require(KeyOrder.below(range.key(), end));
    }
    require(KeyOrder.atMost(end, high()));
  }

  /** Returns this node, verified, if its keys lie between the bounds that its parent gives it. */
  PageNode within(BlockReader blocks, byte[] low, byte @Nullable [] high) {
    if (!KeyOrder.atMost(low, verified(blocks).low()) || !KeyOrder.atMost(high(), high)) {
      throw blocks.damage(block, "the parent gives other fences for the node");
    }
    return this;
  }

  /** Returns the entry of a key in this leaf, or null. It verifies all only if given reason to. */
  @Nullable EntryReader find(BlockReader blocks, byte[] key) {
    EntryReader entry = new EntryReader(this);
    try {
      if (!entry.seekFloor(key)) {
        return null;
      }
    } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
      verified(blocks);
      throw e;
    }
    boolean isPlain = entry.isTombstone() ? role == Role.CHANGES : !entry.hasLargeValue();
    if (!isPlain || entry.valueLength() > bytes.length - entry.valueAt()) {
      verified(blocks);
    }
    return entry;
  }

  boolean isAt(long otherAddress, int otherChecksum) {
    return address == otherAddress && checksum == otherChecksum;
  }

  boolean matches(Subtree subtree) {
    return level == subtree.level()
        && role == subtree.role()
        && (isLeaf() ? count : entries) == subtree.entries();
  }

  /** Returns what a parent should say of this node, with its own fences. */
  public Branch describe() {
    byte[] high = high();
    Subtree subtree =
        isLeaf()
            ? Subtree.ofLeaf(block, role, count, bytes.length - Block.BODY_AT, hasLargeValues)
            : Subtree.above(block, branches(high).stream().map(child -> child.subtree).toList());
    byte[] filter = isLeaf() ? Filter.forKeys(count) : Filter.NONE;
    for (EntryReader entry = new EntryReader(this); isLeaf() && entry.next(); ) {
      Filter.add(filter, Filter.hash(entry.keyBuffer(), 0, entry.keyLength()));
    }
    return new Branch(subtree, low(), high, filter);
  }

  public boolean isLeaf() {
    return level == 0;
  }

  int heapBytes() {
    int words =
        (children == null ? 0 : children.length) + (treeFilter == null ? 0 : treeFilter.length);
    return bytes.length + words * Long.BYTES;
  }

  public byte[] low() {
    return Arrays.copyOfRange(bytes, lowAt, lowAt + lowLength);
  }

  public byte @Nullable [] high() {
    ByteReader in = new ByteReader(bytes, highAt);
    int shared = in.varint() - 1;
    if (shared < 0) {
      return null;
    }
    byte[] suffix = in.sized();
    byte[] high = new byte[Objects.checkIndex(shared, lowLength + 1) + suffix.length];
    System.arraycopy(bytes, lowAt, high, 0, shared);
    System.arraycopy(suffix, 0, high, shared, suffix.length);
    return high;
  }

  static int restartsFor(int count) {
    return (count + RESTART_INTERVAL - 1) / RESTART_INTERVAL;
  }

  /** Returns the offset of entry {@code restart * RESTART_INTERVAL}. */
  int restartOffset(int restart) {
    return Block.BODY_AT + (int) OFFSET.get(bytes, restartsAt + restart * Integer.BYTES);
  }

  /** Returns the child of an interior node in which to look for a key, or null if none has it. */
  @Nullable Subtree childFor(byte[] key, long keyHash) {
    if (treeFilter != null && !TreeFilter.mayContain(treeFilter, keyHash)) {
      return null;
    }
    long place = ChildIndex.search(Objects.requireNonNull(children), key);
    if (place == ChildIndex.UNDECIDED) {
      EntryReader entry = new EntryReader(this);
      entry.seekFloor(key);
      entry.moveTo(Math.max(0, entry.index()));
      place = ChildIndex.placeOf(entry);
    }
    return ChildIndex.admits(place, bytes, keyHash) ? childAt(ChildIndex.referenceAt(place)) : null;
  }

  Subtree childAt(int offset) {
    return Subtree.read(new ByteReader(bytes, offset), block.file(), role, level - 1);
  }

  /** Returns an interior node's children, the last of which answers up to {@code high}. */
  public List<Branch> branches(byte @Nullable [] high) {
    List<Branch> branches = new ArrayList<>();
    EntryReader entry = new EntryReader(this);
    entry.next();
    for (byte[] low = entry.key(); ; ) {
      Subtree child = entry.child();
      byte[] filter = entry.filter();
      if (!entry.next()) {
        branches.add(new Branch(child, low, high, filter));
        return branches;
      }
      byte[] nextLow = entry.key();
      branches.add(new Branch(child, low, nextLow, filter));
      low = nextLow;
    }
  }
}
