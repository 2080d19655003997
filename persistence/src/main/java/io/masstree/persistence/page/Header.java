package io.masstree.persistence.page;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.FileUsage;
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
 *
 * @param space the list of shared blocks, or in format 1 the space map
 */
public record Header(
    int format, long storeId, BlockRef catalog, BlockRef spareCatalog, BlockRef space) {
  public static final int COPIES = 2;

  /** The format that this library writes. */
  public static final int FORMAT = 2;

  private static final int CHECKSUM_AT = Preamble.SIZE;
  private static final int FIELDS_AT = CHECKSUM_AT + Integer.BYTES;

  /** A reader can meet each copy in the middle of a write, but hardly time after time. */
  private static final int READ_ATTEMPTS = 3;

  /**
   * Writes the blocks that describe a checkpoint, and returns the header that reaches them.
   *
   * @param current the header on the disk, whose blocks must stay, or null in a new file
   */
  static Header describe(Catalog catalog, SpaceMap space, DiskFile file, @Nullable Header current) {
    ByteWriter body = catalog.encode();
    ByteWriter shared = space.encodeShared();
    int catalogPages = Block.pagesFor(body.size());
    FileUsage trees = catalog.files().get(DataFile.PAGE_FILE);
    long start = Math.max(Block.offsetOf(Block.FIRST_PAGE), trees == null ? 0 : trees.length());
    long end = start + Block.offsetOf(2 * catalogPages + Block.pagesFor(shared.size()));
    if (current != null && end > current.start()) {
      start = Math.max(start, current.end());
    }
    int page = Math.toIntExact((start + Block.PAGE_SIZE - 1) / Block.PAGE_SIZE);
    long commit = current == null ? 1 : current.commit() + 1;
    return new Header(
        FORMAT,
        catalog.storeId(),
        writeBlock(file, Block.Kind.CATALOG, page, commit, body),
        writeBlock(file, Block.Kind.CATALOG, page + catalogPages, commit, body),
        writeBlock(file, Block.Kind.SHARING, page + 2 * catalogPages, commit, shared));
  }

  private static BlockRef writeBlock(
      DiskFile file, Block.Kind kind, int page, long commit, ByteWriter body) {
    byte[] block = Block.paged(kind, page, commit, body);
    file.write(Block.offsetOf(page), block);
    return Block.claim(DataFile.PAGE_FILE, block, 0);
  }

  /** Returns a number that grows by one with each header, from 1. */
  public long commit() {
    return catalog.checkpoint();
  }

  public List<BlockRef> blocks() {
    return List.of(catalog, spareCatalog, space);
  }

  long start() {
    return Math.min(Math.min(catalog.offset(), spareCatalog.offset()), space.offset());
  }

  long end() {
    return Math.max(Math.max(catalog.end(), spareCatalog.end()), space.end());
  }

  Catalog readCatalog(BlockReader blocks) {
    try {
      return readCatalog(blocks, catalog);
    } catch (StoreDamagedException e) {
      return readCatalog(blocks, spareCatalog);
    }
  }

  /** Reads one of the two copies of the catalog. */
  public Catalog readCatalog(BlockReader blocks, BlockRef copy) {
    return format == FORMAT
        ? blocks.decode(copy, Block.Kind.CATALOG, Catalog::read)
        : blocks.decode(copy, Block.Kind.FORMAT_1_CATALOG, in -> Catalog.readFormat1(in, commit()));
  }

  public SpaceMap readSpaceMap(BlockReader blocks, Catalog described) {
    return format == FORMAT
        ? blocks.decode(space, Block.Kind.SHARING, in -> SpaceMap.read(in, described.files()))
        : blocks.decode(space, Block.Kind.FORMAT_1_SPACE, SpaceMap::readFormat1);
  }

  /** Returns the newest copy that is whole. */
  public static Header readNewest(DiskFile file) {
    Header first = readIfWhole(file, 0);
    Header second = readIfWhole(file, 1);
    if (first == null) {
      return second != null ? second : read(file, 0);
    }
    return second != null && second.commit() > first.commit() ? second : first;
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
    int format = Preamble.PAGES.verify(file.path(), page);
    ByteReader in = new ByteReader(page, CHECKSUM_AT);
    if (length < page.length || in.u32() != checksum(page)) {
      throw new StoreDamagedException(file.path(), offset, "wrong checksum");
    }
    try {
      Header header = new Header(format, in.u64(), readRef(in), readRef(in), readRef(in));
      ByteReader.require(header.commit() > 0);
      return header;
    } catch (IndexOutOfBoundsException e) {
      throw new StoreDamagedException(file.path(), offset, "malformed reference");
    }
  }

  private static BlockRef readRef(ByteReader in) {
    return BlockRef.read(in, DataFile.PAGE_FILE);
  }

  void write(DiskFile file, int copy) {
    ByteWriter out = new ByteWriter().bytes(Preamble.PAGES.bytes(format), 0, Preamble.SIZE);
    out.u32(0).u64(storeId);
    blocks().forEach(block -> block.writeInPages(out));
    byte[] page = Arrays.copyOf(out.array(), Block.PAGE_SIZE);
    ByteBuffer.wrap(page).putInt(CHECKSUM_AT, checksum(page));
    file.write(Block.offsetOf(copy), page);
  }

  /** Makes this checkpoint the current one, once its blocks have been written. */
  void install(DiskFile file) {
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

  /** Returns whether trees may lie in the page file, which a reader pins and the writer keeps. */
  boolean mayReachPageFile(Catalog catalog) {
    return format() < FORMAT || catalog.reachesPageFile();
  }
}
