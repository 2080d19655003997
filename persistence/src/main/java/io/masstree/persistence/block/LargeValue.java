package io.masstree.persistence.block;

/** What a leaf holds in place of a value that has a block of its own. */
public record LargeValue(BlockRef block, int length) {
  /** Longer values leave the leaf. Shorter ones would waste too much of their last page. */
  public static final int MAX_INLINE = 8192;

  public static final int MAX_LENGTH = 256 << 20;

  public static LargeValue read(ByteReader in) {
    return new LargeValue(BlockRef.read(in), in.varint());
  }

  public void write(ByteWriter out) {
    block.write(out);
    out.varint(length);
  }
}
