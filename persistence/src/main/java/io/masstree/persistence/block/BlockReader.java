package io.masstree.persistence.block;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageNode;
import io.masstree.persistence.tree.Subtree;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads blocks from the file, and verifies each against its reference. A right checksum does not
 * prove that a writer of this library made a block, so its structure is verified too, here and
 * once.
 */
public final class BlockReader {
  /** How far past its end a file that was cut short may still refer: 64 GiB. */
  private static final int MAX_MISSING_PAGES = 1 << 24;

  /** A longer block is first compared with the length of the file, lest it only fill the heap. */
  private static final int ALLOCATED_ON_TRUST = 64 << 10;

  private final DiskFile file;

  public BlockReader(DiskFile file) {
    this.file = file;
  }

  public DiskFile file() {
    return file;
  }

  /** Returns a bound on the pages that {@code file} refers to, and so on any set of them. */
  public static int pageLimit(DiskFile file) {
    return (int) Math.min(file.size() / Block.PAGE_SIZE + MAX_MISSING_PAGES, Integer.MAX_VALUE);
  }

  /** Reads a node. A leaf is not yet {@link #verified}, which would double the cost of a lookup. */
  public PageNode node(Subtree subtree) {
    PageNode node = parse(subtree.block(), Block.Kind.ofLevel(subtree.level()));
    if (!(node.isLeaf() ? node : verified(node)).matches(subtree)) {
      throw damage(node.block, "the parent's totals are wrong for the node");
    }
    return node;
  }

  /**
   * Returns {@code node}, verified, if its keys lie between the bounds that its parent gives it.
   */
  public PageNode within(PageNode node, byte[] low, byte @Nullable [] high) {
    if (!KeyOrder.atMost(low, verified(node).low()) || !KeyOrder.atMost(node.high(), high)) {
      throw damage(node.block, "the parent gives other fences for the node");
    }
    return node;
  }

  public PageNode node(BlockRef block, Block.Kind kind) {
    return verified(parse(block, kind));
  }

  /** Returns {@code node} if all its entries are as the format says. Only the first call costs. */
  public PageNode verified(PageNode node) {
    Block.Kind kind = Block.Kind.ofLevel(node.level);
    try {
      int misplaced = node.isVerified() ? -1 : node.verify(() -> pageLimit(file));
      if (misplaced >= 0) {
        throw damage(node.block, "key " + misplaced + " is out of order in the " + kind);
      }
      return node;
    } catch (IndexOutOfBoundsException e) {
      throw malformed(node.block, kind);
    }
  }

  private PageNode parse(BlockRef block, Block.Kind kind) {
    byte[] bytes = read(block, kind);
    try {
      PageNode node = new PageNode(block, bytes);
      ByteReader.require(node.count > 0 && kind == Block.Kind.ofLevel(node.level));
      return node;
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
  }

  public <T> T decode(BlockRef block, Block.Kind kind, Function<ByteReader, T> decoder) {
    byte[] bytes = read(block, kind);
    try {
      return decoder.apply(new ByteReader(bytes, Block.BODY_AT, pageLimit(file)));
    } catch (IndexOutOfBoundsException e) {
      throw malformed(block, kind);
    }
  }

  /** Reads straight into the result, because a value may take much of the heap. */
  public byte[] value(LargeValue large) {
    BlockRef block = large.block();
    if (large.length() > LargeValue.MAX_LENGTH || Block.pagesFor(large.length()) != block.pages()) {
      throw malformed(block, Block.Kind.VALUE);
    }
    requireInFile(block);
    byte[] frame = new byte[Block.BODY_AT];
    byte[] value = new byte[large.length()];
    byte[] padding = new byte[Block.padding(value.length)];
    long position = block.offset();
    for (byte[] part : new byte[][] {frame, value, padding}) {
      file.readFully(position, part, 0, part.length);
      position += part.length;
    }
    verify(block, Block.Kind.VALUE, frame, Block.checksum(frame, value, 0, value.length, padding));
    return value;
  }

  private byte[] read(BlockRef block, Block.Kind kind) {
    long length = Block.offsetOf(block.pages());
    if (length <= 0 || length > LargeValue.MAX_LENGTH) {
      throw malformed(block, kind);
    }
    requireInFile(block);
    byte[] bytes = new byte[(int) length];
    file.readFully(block.offset(), bytes, 0, bytes.length);
    verify(block, kind, bytes, Block.checksum(bytes));
    return bytes;
  }

  private void requireInFile(BlockRef block) {
    if (Block.offsetOf(block.pages()) > ALLOCATED_ON_TRUST
        && Block.offsetOf(block.endPage()) > file.size()) {
      throw damage(block, "the file ends too early");
    }
  }

  private void verify(BlockRef block, Block.Kind kind, byte[] frame, int checksum) {
    BlockRef claim = Block.claim(frame);
    if (claim.checksum() != checksum) {
      throw damage(block, "wrong checksum in the " + kind);
    }
    if (!claim.sameAs(block) || !kind.marks(frame)) {
      throw damage(block, "another block lies in place of the " + kind);
    }
  }

  public StoreDamagedException malformed(BlockRef block, Block.Kind kind) {
    return damage(block, "malformed " + kind);
  }

  public StoreDamagedException damage(BlockRef block, String description) {
    return new StoreDamagedException(file.path(), block.offset(), description);
  }
}
