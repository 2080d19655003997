package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What makes a checkpoint the current one. Pages 0 and 1 each hold a copy.
 *
 * <p>A commit writes and syncs one copy and then the other. So a crash leaves at least one whole,
 * and once the commit has returned, either alone gives that checkpoint and not an older one.
 */
public record Header(long storeId, BlockRef catalog, BlockRef spareCatalog, BlockRef spaceMap) {
  public static final int COPIES = 2;

  private static final int CHECKSUM_AT = Preamble.SIZE;
  private static final int FIELDS_AT = CHECKSUM_AT + Integer.BYTES;

  /** A reader can meet each copy in the middle of a write, but hardly time after time. */
  private static final int READ_ATTEMPTS = 3;

  /** Writes the blocks that describe a checkpoint, and returns the header that reaches them. */
  static Header describe(Catalog catalog, SpaceMap space, BlockWriter blocks) {
    ByteWriter body = catalog.encode();
    Header header =
        new Header(
            catalog.storeId(),
            blocks.write(Block.Kind.CATALOG, body),
            blocks.write(Block.Kind.CATALOG, body),
            blocks.write(Block.Kind.SPACE, space.encode()));
    blocks.flush();
    return header;
  }

  public long checkpoint() {
    return catalog.checkpoint();
  }

  public List<BlockRef> blocks() {
    return List.of(catalog, spareCatalog, spaceMap);
  }

  Catalog readCatalog(BlockReader blocks) {
    try {
      return blocks.decode(catalog, Block.Kind.CATALOG, Catalog::read);
    } catch (StoreDamagedException e) {
      return blocks.decode(spareCatalog, Block.Kind.CATALOG, Catalog::read);
    }
  }

  public SpaceMap readSpaceMap(BlockReader blocks) {
    return blocks.decode(spaceMap, Block.Kind.SPACE, SpaceMap::read);
  }

  /** Returns the newest copy that is whole. */
  public static Header readNewest(DiskFile file) {
    Header first = readIfWhole(file, 0);
    Header second = readIfWhole(file, 1);
    if (first == null) {
      return second != null ? second : read(file, 0);
    }
    return second != null && second.checkpoint() > first.checkpoint() ? second : first;
  }

  private static @Nullable Header readIfWhole(DiskFile file, int copy) {
    try {
      return read(file, copy);
    } catch (StoreDamagedException e) {
      return null;
    }
  }

  public static Header read(DiskFile file, int copy) {
    for (int attempt = 1; ; attempt++) {
      try {
        return readOnce(file, Block.offsetOf(copy));
      } catch (StoreDamagedException e) {
        if (attempt == READ_ATTEMPTS) {
          throw new StoreDamagedException(
              file.path(),
              Block.offsetOf(copy),
              "header " + copy + ": " + e.damage().description());
        }
      }
    }
  }

  private static Header readOnce(DiskFile file, long offset) {
    byte[] page = new byte[Block.PAGE_SIZE];
    int length = file.read(offset, page, 0, page.length);
    Preamble.PAGES.verify(file.path(), page);
    ByteReader in = new ByteReader(page, CHECKSUM_AT, BlockReader.pageLimit(file));
    if (length < page.length || in.u32() != checksum(page)) {
      throw new StoreDamagedException(file.path(), offset, "wrong checksum");
    }
    try {
      Header header = new Header(in.u64(), BlockRef.read(in), BlockRef.read(in), BlockRef.read(in));
      ByteReader.require(header.checkpoint() > 0);
      return header;
    } catch (IndexOutOfBoundsException e) {
      throw new StoreDamagedException(file.path(), offset, "malformed reference");
    }
  }

  void write(DiskFile file, int copy) {
    ByteWriter out = new ByteWriter().bytes(Preamble.PAGES.bytes(), 0, Preamble.SIZE);
    out.u32(0).u64(storeId);
    blocks().forEach(block -> block.write(out));
    byte[] page = Arrays.copyOf(out.array(), Block.PAGE_SIZE);
    ByteBuffer.wrap(page).putInt(CHECKSUM_AT, checksum(page));
    file.write(Block.offsetOf(copy), page);
  }

  /** Makes this checkpoint the current one, once its blocks have been written. */
  void commit(DiskFile file) {
    file.sync();
    for (int copy = 0; copy < COPIES; copy++) {
      write(file, copy);
      file.sync();
    }
  }

  /** Finishes the commit of this header, in case the last writer did not, or a copy is damaged. */
  void settle(DiskFile file) {
    file.sync();
    for (int copy = 0; copy < COPIES; copy++) {
      Header found = readIfWhole(file, copy);
      if (found == null || !found.catalog.sameAs(catalog)) {
        write(file, copy);
        file.sync();
      }
    }
  }

  private static int checksum(byte[] page) {
    return Checksums.of(page, FIELDS_AT, page.length - FIELDS_AT);
  }
}
