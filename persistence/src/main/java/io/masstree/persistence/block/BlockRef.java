package io.masstree.persistence.block;

/** Where a block is, which checkpoint wrote it, and the checksum that it must have. */
public record BlockRef(int page, int pages, long checkpoint, int checksum) {
  public static BlockRef read(ByteReader in) {
    BlockRef block =
        new BlockRef(in.varint(), in.varint(), ByteReader.serial(in.varlong()), in.u32());
    in.requirePages(block.page, block.pages);
    return block;
  }

  public void write(ByteWriter out) {
    out.varint(page).varint(pages).varint(checkpoint).u32(checksum);
  }

  public long offset() {
    return Block.offsetOf(page);
  }

  public int endPage() {
    return page + pages;
  }

  /** As {@link #equals}, whose first call in a process costs more than opening a store. */
  public boolean sameAs(BlockRef other) {
    return page == other.page
        && pages == other.pages
        && checkpoint == other.checkpoint
        && checksum == other.checksum;
  }
}
