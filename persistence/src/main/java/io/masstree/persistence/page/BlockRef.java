package io.masstree.persistence.page;

/** Where a block is, which checkpoint wrote it, and the checksum that it must have. */
record BlockRef(int page, int pages, long checkpoint, int checksum) {
  static BlockRef read(ByteReader in) {
    BlockRef block =
        new BlockRef(in.varint(), in.varint(), ByteReader.serial(in.varlong()), in.u32());
    in.requirePages(block.page, block.pages);
    return block;
  }

  void write(ByteWriter out) {
    out.varint(page).varint(pages).varint(checkpoint).u32(checksum);
  }

  long offset() {
    return Block.offsetOf(page);
  }

  int endPage() {
    return page + pages;
  }

  /** As {@link #equals}, whose first call in a process costs more than opening a store. */
  boolean sameAs(BlockRef other) {
    return page == other.page
        && pages == other.pages
        && checkpoint == other.checkpoint
        && checksum == other.checksum;
  }
}
