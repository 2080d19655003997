package io.masstree.persistence.page;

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
final class Node {
  static final int RESTART_INTERVAL = 16;

  final BlockRef block;
  final byte[] bytes;
  final int level;
  final long family;
  final long mapId;
  final int count;
  final int lowAt;
  final int lowLength;
  private final int highAt;
  private final int restartsAt;

  /** The number of entries in the leaves at or below this node, once it has been verified. */
  private long entries;

  /** The cache's note of a hit. A lost update costs at most an early eviction. */
  boolean recentlyUsed;

  Node(BlockRef block, byte[] bytes) {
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
  int verify(IntSupplier pageLimit) {
    ByteReader.require(count > 0 && 0 < family && family <= ByteReader.serial(mapId));
    ByteReader.require(restartOffset(0) == restartsAt + restartsFor(count) * Integer.BYTES);
    EntryReader entry = new EntryReader(this);
    ByteReader references = null;
    for (int before = 0; entry.next(); before = entry.keyLength()) {
      if (!entry.follows(before)) {
        return entry.index();
      }
      entry.keyBuffer();
      if (isLeaf() && !entry.hasLargeValue()) {
        entries++;
      } else {
        references =
            references != null ? references : new ByteReader(bytes, 0, pageLimit.getAsInt());
        entries += entry.verifyReference(references);
      }
    }
    return Keys.below(entry.key(), high()) ? -1 : entry.index();
  }

  boolean matches(Subtree subtree) {
    return level == subtree.level() && entries == subtree.entries();
  }

  boolean isLeaf() {
    return level == 0;
  }

  byte[] low() {
    return Arrays.copyOfRange(bytes, lowAt, lowAt + lowLength);
  }

  byte @Nullable [] high() {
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
    return Block.BODY_AT + new ByteReader(bytes, restartsAt + restart * Integer.BYTES).u32();
  }

  /** Returns an interior node's children, the last of which answers up to {@code high}. */
  List<Branch> branches(byte @Nullable [] high) {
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
