package io.masstree.persistence.block;

import io.masstree.persistence.io.Checksums;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The frame around everything in a store's files but the headers and the log. It starts with a
 * checksum, and says what the block is, where it belongs and which checkpoint it shows.
 *
 * <p>A block in the page file is a run of whole pages. One in a data file is packed: it has no
 * padding, and may be compressed.
 */
public final class Block {
  public static final int PAGE_SIZE = 4096;

  /** The pages below hold the headers. */
  public static final int FIRST_PAGE = 2;

  public static final int BODY_AT = 28;

  /** The longest body: that of the longest value. */
  public static final int MAX_BODY = 256 << 20;

  /** A compressed body is cut into pieces of this many bytes, so that none needs a second copy. */
  static final int PIECE_SIZE = 256 << 10;

  private static final int KIND_AT = 4;
  private static final int CODEC_AT = 5;
  private static final int LENGTH_AT = 8;
  private static final int PAGE_AT = 12;
  private static final int BODY_LENGTH_AT = 12;
  private static final int OFFSET_AT = 16;
  private static final int CHECKPOINT_AT = 20;

  /** What a block holds. */
  public enum Kind {
    LEAF('L', "leaf"),
    INTERIOR('I', "interior node"),
    VALUE('V', "large value"),
    CATALOG('D', "catalog"),
    SHARING('R', "list of shared blocks"),
    FORMAT_1_CATALOG('C', "catalog"),
    FORMAT_1_SPACE('S', "space map");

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

  /** Returns a whole block for the page file. */
  public static byte[] paged(Kind kind, int page, long commit, ByteWriter body) {
    int pages = pagesFor(body.size());
    ByteBuffer block = ByteBuffer.allocate(pages * PAGE_SIZE);
    block.put(KIND_AT, kind.code).putInt(LENGTH_AT, pages);
    block.putLong(PAGE_AT, page).putLong(CHECKPOINT_AT, commit);
    block.put(BODY_AT, body.array(), 0, body.size());
    return block.putInt(0, Checksums.of(block.array(), KIND_AT, block.limit() - KIND_AT)).array();
  }

  /** Returns the frame of a packed block, without its checksum. */
  static byte[] packedFrame(
      Kind kind, Codec codec, int offset, int length, int bodyLength, long checkpoint) {
    ByteBuffer frame = ByteBuffer.allocate(BODY_AT);
    frame.put(KIND_AT, kind.code).put(CODEC_AT, codec.code).putInt(LENGTH_AT, length);
    frame.putInt(BODY_LENGTH_AT, bodyLength).putInt(OFFSET_AT, offset);
    return frame.putLong(CHECKPOINT_AT, checkpoint).array();
  }

  /**
   * Adds a frame to a checksum. It comes before the body in the page file, and after it in a data
   * file, whose writer learns the length last.
   */
  static void addFrame(CRC32C checksum, byte[] frame) {
    checksum.update(frame, KIND_AT, BODY_AT - KIND_AT);
  }

  /** Returns what a frame in this file says of itself, unverified. */
  public static BlockRef claim(int file, byte[] bytes, int at) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    long offset = in.getInt(at + OFFSET_AT);
    long length = in.getInt(at + LENGTH_AT);
    if (file == DataFile.PAGE_FILE) {
      long page = in.getLong(at + PAGE_AT);
      offset = page == (int) page ? offsetOf((int) page) : -1;
      length *= PAGE_SIZE;
    }
    int fitting = length == (int) length ? (int) length : -1;
    return new BlockRef(file, offset, fitting, in.getLong(at + CHECKPOINT_AT), in.getInt(at));
  }

  static int codecOf(byte[] packedFrame) {
    return packedFrame[CODEC_AT];
  }

  static int bodyLengthOf(byte[] packedFrame) {
    return ByteBuffer.wrap(packedFrame).getInt(BODY_LENGTH_AT);
  }
}
