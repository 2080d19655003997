package io.masstree.persistence.tree;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import java.util.List;

/**
 * What a parent knows of a node without reading it.
 *
 * @param level 0 for a leaf, and one more than its children's for an interior node
 * @param leafSum the sum of the leaves' checksums, by which a repair knows that it found them all
 * @param hasLargeValues whether freeing the subtree needs to read any of its leaves
 */
public record Subtree(
    BlockRef block, int level, long entries, int leafSum, boolean hasLargeValues) {
  /** An entry takes more than one byte of the file. */
  private static final long MAX_ENTRIES = Block.offsetOf(Integer.MAX_VALUE);

  /** Sums up the interior node at {@code block}. */
  public static Subtree above(BlockRef block, List<Subtree> children) {
    long entries = 0;
    int leafSum = 0;
    boolean hasLargeValues = false;
    for (Subtree child : children) {
      entries += child.entries;
      leafSum += child.leafSum;
      hasLargeValues |= child.hasLargeValues;
    }
    return new Subtree(block, children.get(0).level + 1, entries, leafSum, hasLargeValues);
  }

  public static Subtree read(ByteReader in, int level) {
    BlockRef block = BlockRef.read(in);
    long tag = in.varlong();
    ByteReader.require(tag >>> 1 > 0 && tag >>> 1 <= MAX_ENTRIES);
    int leafSum = level == 0 ? block.checksum() : in.u32();
    return new Subtree(block, level, tag >>> 1, leafSum, (tag & 1) != 0);
  }

  public void write(ByteWriter out) {
    block.write(out);
    out.varint(entries << 1 | (hasLargeValues ? 1 : 0));
    if (level > 0) {
      out.u32(leafSum);
    }
  }

  /** Returns whether the node refers to any other block. */
  public boolean hasReferences() {
    return level > 0 || hasLargeValues;
  }
}
