package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A leaf or interior node as it lies in the file. Both are sorted lists of entries; an interior
 * node's keys are the low fences of its children, and its values refer to them.
 *
 * <p>An entry stores only what its key does not share with the key before it. Every {@link
 * #RESTART_INTERVAL}th entry shares with the low fence instead, so reading can start there.
 */
public final class PageNode {
  public static final int RESTART_INTERVAL = 16;

  public final BlockRef block;
  public final byte[] bytes;
  public final int level;
  public final long family;
  public final long mapId;
  public final int count;
  public final int lowAt;
  public final int lowLength;
  private final int highAt;
  private final int restartsAt;

  /** The number of entries in the leaves at or below this node once it is verified, or else 0. */
  private volatile long entries;

  /** The cache's note of a hit. A lost update costs at most an early eviction. */
  public boolean recentlyUsed;

  public PageNode(BlockRef block, byte[] bytes) {
    this.block = block;
    this.bytes = bytes;
    ByteReader in = new ByteReader(bytes, Block.BODY_AT);
    level = in.u8();
    family = in.varlong();
    mapId = in.varlong();
    count = in.varint();
    lowLength = in.varint();
    lowAt = Objects.checkFromIndexSize(in.position(), lowLength, bytes.length);
    highAt = lowAt + lowLength;
    in.moveTo(highAt);
    int highSuffix = in.varint() == 0 ? 0 : in.varint();
    restartsAt = in.position() + highSuffix;
  }

  /**
   * Verifies that the node is as the format says, so that no search or scan need check.
   *
   * @return the index of the first key that is out of order, or -1
   * @throws IndexOutOfBoundsException if anything else is wrong
   */
  public int verify(IntSupplier pageLimit) {
    ByteReader.require(0 < family && family <= ByteReader.serial(mapId));
    ByteReader.require(restartOffset(0) == restartsAt + restartsFor(count) * Integer.BYTES);
    EntryReader entry = new EntryReader(this);
    ByteReader references = null;
    long total = 0;
    for (int before = 0; entry.next(); before = entry.keyLength()) {
      if (!entry.follows(before)) {
        return entry.index();
      }
      entry.keyBuffer();
      if (isLeaf() && !entry.hasLargeValue()) {
        total++;
      } else {
        references =
            references != null ? references : new ByteReader(bytes, 0, pageLimit.getAsInt());
        total += entry.verifyReference(references);
      }
    }
    if (!KeyOrder.below(entry.key(), high())) {
      return entry.index();
    }
    entries = total;
    return -1;
  }

  public boolean isVerified() {
    return entries > 0;
  }

  public boolean matches(Subtree subtree) {
    return level == subtree.level() && (isLeaf() ? count : entries) == subtree.entries();
  }

  public boolean isLeaf() {
    return level == 0;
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

  public static int restartsFor(int count) {
    return (count + RESTART_INTERVAL - 1) / RESTART_INTERVAL;
  }

  /** Returns the offset of entry {@code restart * RESTART_INTERVAL}. */
  public int restartOffset(int restart) {
    return Block.BODY_AT + new ByteReader(bytes, restartsAt + restart * Integer.BYTES).u32();
  }

  /** Returns an interior node's children, the last of which answers up to {@code high}. */
  public List<Branch> branches(byte @Nullable [] high) {
    List<Branch> branches = new ArrayList<>();
    EntryReader entry = new EntryReader(this);
    entry.next();
    for (byte[] low = entry.key(); ; ) {
      Subtree child = entry.child();
      if (!entry.next()) {
        branches.add(new Branch(child, low, high));
        return branches;
      }
      byte[] nextLow = entry.key();
      branches.add(new Branch(child, low, nextLow));
      low = nextLow;
    }
  }
}
