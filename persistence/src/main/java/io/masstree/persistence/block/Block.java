package io.masstree.persistence.block;

import io.masstree.persistence.io.Checksums;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The frame around everything in the page file but its headers: a run of whole pages that starts
 * with a checksum and says what it is, where it belongs and when it was written.
 */
public final class Block {
  public static final int PAGE_SIZE = 4096;

  /** The pages below hold the headers. */
  public static final int FIRST_PAGE = 2;

  public static final int KIND_AT = 4;
  public static final int BODY_AT = 28;

  private static final int PAGES_AT = 8;
  private static final int PAGE_AT = 12;
  private static final int CHECKPOINT_AT = 20;

  /** What a block holds. */
  public enum Kind {
    LEAF('L', "leaf"),
    INTERIOR('I', "interior node"),
    VALUE('V', "large value"),
    CATALOG('C', "catalog"),
    SPACE('S', "space map");

    private final byte code;
    private final String description;

    Kind(char code, String description) {
      this.code = (byte) code;
      this.description = description;
    }

    public static Kind ofLevel(int level) {
      return level == 0 ? LEAF : INTERIOR;
    }

    public boolean marks(byte[] frame) {
      return frame[KIND_AT] == code;
    }

    @Override
    public String toString() {
      return description;
    }
  }

  private Block() {}

  public static int pagesFor(int bodyLength) {
    return (BODY_AT + bodyLength + PAGE_SIZE - 1) / PAGE_SIZE;
  }

  public static long offsetOf(int page) {
    return (long) page * PAGE_SIZE;
  }

  /** Returns the bytes that precede {@code body} in its block. */
  public static byte[] frame(
      Kind kind, int page, long checkpoint, byte[] body, int from, int length) {
    int pages = pagesFor(length);
    ByteBuffer frame = ByteBuffer.allocate(BODY_AT);
    frame.put(KIND_AT, kind.code).putInt(PAGES_AT, pages);
    frame.putLong(PAGE_AT, page).putLong(CHECKPOINT_AT, checkpoint);
    int checksum = checksum(frame.array(), body, from, length, new byte[padding(length)]);
    return frame.putInt(0, checksum).array();
  }

  /** Returns the number of zeros between a body and the end of its last page. */
  public static int padding(int bodyLength) {
    return -(BODY_AT + bodyLength) & (PAGE_SIZE - 1);
  }

  public static int checksum(byte[] block) {
    return Checksums.of(block, KIND_AT, block.length - KIND_AT);
  }

  public static int checksum(byte[] frame, byte[] body, int from, int length, byte[] padding) {
    CRC32C crc = new CRC32C();
    crc.update(frame, KIND_AT, BODY_AT - KIND_AT);
    crc.update(body, from, length);
    crc.update(padding);
    return (int) crc.getValue();
  }

  /** Returns what a frame says of itself, unverified. A page out of range comes back as -1. */
  public static BlockRef claim(byte[] frame) {
    ByteBuffer in = ByteBuffer.wrap(frame);
    long page = in.getLong(PAGE_AT);
    return new BlockRef(
        page == (int) page ? (int) page : -1,
        in.getInt(PAGES_AT),
        in.getLong(CHECKPOINT_AT),
        in.getInt(0));
  }
}
