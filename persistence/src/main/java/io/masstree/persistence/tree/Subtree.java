package io.masstree.persistence.tree;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.DataFile;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a parent knows of a node without reading it.
 *
 * @param level 0 for a leaf, and one more than its children's for an interior node
 * @param weight about how many bytes its leaves have uncompressed, by which merges are planned
 * @param leafSum the sum of the leaves' checksums, by which a repair knows that it found them all
 * @param hasLargeValues whether freeing the subtree needs to read any of its leaves
 */
public record Subtree(
    BlockRef block,
    Role role,
    int level,
    long entries,
    long weight,
    int leafSum,
    boolean hasLargeValues) {
  /** Far above any real total, and low enough that no sum of them overflows. */
  private static final long MAX_TOTAL = 1L << 46;

  /** Format 1 stores no weights, so each of its entries counts as this many bytes. */
  private static final int FORMAT_1_ENTRY_WEIGHT = 64;

  /** Describes a leaf whose body has {@code bodyLength} bytes. */
  static Subtree ofLeaf(
      BlockRef block, Role role, int entries, int bodyLength, boolean hasLargeValues) {
    long weight =
        block.file() == DataFile.PAGE_FILE ? (long) entries * FORMAT_1_ENTRY_WEIGHT : bodyLength;
    return new Subtree(block, role, 0, entries, weight, block.checksum(), hasLargeValues);
  }

  /** Sums up the interior node at {@code block}. */
  public static Subtree above(BlockRef block, List<Subtree> children) {
    long entries = 0;
    long weight = 0;
    int leafSum = 0;
    boolean hasLargeValues = false;
    for (Subtree child : children) {
      entries += child.entries;
      weight += child.weight;
      leafSum += child.leafSum;
      hasLargeValues |= child.hasLargeValues;
    }
    Subtree first = children.get(0);
    return new Subtree(
        block, first.role, first.level + 1, entries, weight, leafSum, hasLargeValues);
  }

  /** Reads a subtree as a block in the file {@code from} holds it. */
  public static Subtree read(ByteReader in, int from, Role role, int level) {
    BlockRef block = BlockRef.read(in, from);
    long tag = in.varlong();
    long entries = tag >>> 1;
    require(entries > 0 && entries <= MAX_TOTAL);
    long weight =
        from == DataFile.PAGE_FILE
            ? entries * FORMAT_1_ENTRY_WEIGHT
            : Objects.checkIndex(in.varlong(), MAX_TOTAL * FORMAT_1_ENTRY_WEIGHT);
    int leafSum = level == 0 ? block.checksum() : in.u32();
    return new Subtree(block, role, level, entries, weight, leafSum, (tag & 1) != 0);
  }

  public void write(ByteWriter out) {
    block.write(out);
    out.varint(entries << 1 | (hasLargeValues ? 1 : 0)).varint(weight);
    if (level > 0) {
      out.u32(leafSum);
    }
  }

  /** Reads the height of a tree and then its root, unless it is empty. */
  public static @Nullable Subtree readRoot(ByteReader in, int from, Role role) {
    int height = in.u8();
    return height == 0 ? null : read(in, from, role, height - 1);
  }

  public static void writeRoot(@Nullable Subtree root, ByteWriter out) {
    if (root == null) {
      out.u8(0);
    } else {
      root.write(out.u8(root.level + 1));
    }
  }

  /** Returns whether two roots are those of the same tree. */
  public static boolean areSame(@Nullable Subtree one, @Nullable Subtree other) {
    return one == null ? other == null : other != null && one.block.sameAs(other.block);
  }

  /** Returns whether the node refers to any other block. */
  public boolean hasReferences() {
    return level > 0 || hasLargeValues;
  }
}
