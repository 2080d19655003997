package io.masstree.persistence.io;

import java.util.zip.CRC32C;

/** The checksum that all of a store's files use. */
public final class Checksums {
  private Checksums() {}

  /** Returns the CRC32C of a part of an array. */
  public static int of(byte[] bytes, int offset, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, offset, length);
    return (int) crc.getValue();
  }
}
