package io.masstree.persistence.block;

import java.util.Objects;

/** What a leaf holds in place of a value that has a block of its own. */
public record LargeValue(BlockRef block, int length) {
  /** Longer values leave the leaf, so that neither a search nor a merge has to read them. */
  public static final int MAX_INLINE = 8192;

  public static final int MAX_LENGTH = Block.MAX_BODY;

  /** Reads the reference as a leaf in the file {@code from} holds it. */
  public static LargeValue read(ByteReader in, int from) {
    return new LargeValue(BlockRef.read(in, from), Objects.checkIndex(in.varint(), MAX_LENGTH + 1));
  }

  public void write(ByteWriter out) {
    block.write(out);
    out.varint(length);
  }
}
