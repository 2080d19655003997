package io.masstree.persistence.format;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Either kind of reference in docs/format.md, in bytes. File 0 is the page file. */
public record Reference(long file, long offset, long length, long number, int checksum) {
  static final int PAGE = 4096;

  /** Reads a page reference. */
  public static Reference readPaged(ByteBuffer in) {
    return new Reference(
        0, Fields.varint(in) * PAGE, Fields.varint(in) * PAGE, Fields.varint(in), in.getInt());
  }

  /** Reads a reference of format 2. */
  public static Reference read(ByteBuffer in) {
    return new Reference(
        Fields.varint(in), Fields.varint(in), Fields.varint(in), Fields.varint(in), in.getInt());
  }

  /** Returns the name of the file with this number. */
  public static String nameOf(long file) {
    return file == 0 ? "pages" : "data-" + HexFormat.of().toHexDigits((int) file);
  }

  public boolean isPaged() {
    return file == 0;
  }

  public long address() {
    return isPaged() ? offset / PAGE : (file << 32) + offset;
  }
}
