package io.masstree.persistence.block;

import static io.masstree.persistence.block.ByteReader.require;
import static io.masstree.persistence.block.ByteReader.serial;

import io.masstree.persistence.io.Preamble;
import java.util.Objects;

/**
 * Where a block is, which checkpoint's entries it holds, and the checksum that it must have.
 *
 * @param file the number of a data file, or {@link DataFile#PAGE_FILE}
 * @param length the bytes that it takes in the file, with its frame
 */
public record BlockRef(int file, long offset, int length, long checkpoint, int checksum) {
  /** The longest body, with room for a frame, padding and the lengths of its pieces. */
  public static final int MAX_LENGTH = Block.MAX_BODY + 2 * Block.PAGE_SIZE;

  /** Reads a reference as a block in the file {@code from} holds it. */
  public static BlockRef read(ByteReader in, int from) {
    if (from == DataFile.PAGE_FILE) {
      long offset = Block.offsetOf(in.varint());
      int pages = Objects.checkIndex(in.varint(), MAX_LENGTH / Block.PAGE_SIZE + 1);
      return checked(from, offset, pages * Block.PAGE_SIZE, in);
    }
    // A block is younger than all that it refers to, and file numbers only grow.
    int file = in.varint();
    require(file <= from);
    return checked(file, in.varlong(), in.varint(), in);
  }

  private static BlockRef checked(int file, long offset, int length, ByteReader in) {
    require(length > Block.BODY_AT && length <= MAX_LENGTH);
    if (file == DataFile.PAGE_FILE) {
      require((offset | length) % Block.PAGE_SIZE == 0);
      require(offset >= Block.offsetOf(Block.FIRST_PAGE));
      require(offset <= Block.offsetOf(Integer.MAX_VALUE) - length);
    } else {
      require(offset >= Preamble.SIZE && offset <= Integer.MAX_VALUE - length);
    }
    return new BlockRef(file, offset, length, serial(in.varlong()), in.u32());
  }

  public void write(ByteWriter out) {
    out.varint(file).varint(offset).varint(length).varint(checkpoint).u32(checksum);
  }

  /** Writes a reference to a block of the page file as a header holds it. */
  public void writeInPages(ByteWriter out) {
    out.varint(offset / Block.PAGE_SIZE).varint(length / Block.PAGE_SIZE);
    out.varint(checkpoint).u32(checksum);
  }

  public long end() {
    return offset + length;
  }

  /** Returns a number that no other block has. In data files, later blocks have higher ones. */
  public long address() {
    return file == DataFile.PAGE_FILE
        ? offset / Block.PAGE_SIZE
        : (long) file << Integer.SIZE | offset;
  }

  /** As {@link #equals}, whose first call in a process costs more than opening a store. */
  public boolean sameAs(BlockRef other) {
    return file == other.file
        && offset == other.offset
        && length == other.length
        && checkpoint == other.checkpoint
        && checksum == other.checksum;
  }
}
