package io.masstree.persistence.page;

/** What a leaf holds in place of a value that has a block of its own. */
record LargeValue(BlockRef block, int length) {
  /** Longer values leave the leaf. Shorter ones would waste too much of their last page. */
  static final int MAX_INLINE = 8192;

  static final int MAX_LENGTH = 256 << 20;

  static LargeValue read(ByteReader in) {
    return new LargeValue(BlockRef.read(in), in.varint());
  }

  void write(ByteWriter out) {
    block.write(out);
    out.varint(length);
  }
}
