package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/**
 * The start of every file: magic number, format version, feature flags and a checksum, which tells
 * a newer format from a flipped bit.
 */
public enum Preamble {
  /** The page file. */
  PAGES("MASSPAGE", "page file", 2),
  /** A file of blocks. */
  DATA("MASSDATA", "data file", 2),
  /** A segment of the redo log. */
  LOG("MASSRLOG", "log segment", 1),
  /** The lock file. */
  LOCK("MASSLOCK", "lock file", 1),
  /** A temporary file of the bulk loader. */
  SORT_RUN("MASSSORT", "sort run", 1);

  /** The length of a preamble in bytes. */
  public static final int SIZE = 20;

  private static final int VERSION_AT = 8;
  private static final int FEATURES_AT = 12;
  private static final int CHECKSUM_AT = 16;

  /** The names of the reserved feature flags, from bit 0. None is supported yet. */
  private static final List<String> FEATURES = List.of("compressed pages", "subtree hashes");

  private final String magic;
  private final String description;

  /** The format in which this kind of file last changed. Earlier ones are read too. */
  private final int version;

  Preamble(String magic, String description, int version) {
    this.version = version;
    this.magic = magic;
    this.description = description;
  }

  /** Returns the {@link #SIZE} bytes that start a new file of this kind. */
  public byte[] bytes() {
    return bytes(version);
  }

  /** Returns the preamble of a file of this kind in a given format. */
  public byte[] bytes(int format) {
    ByteBuffer out = ByteBuffer.allocate(SIZE);
    out.put(magic.getBytes(US_ASCII)).putInt(format).putInt(0);
    return out.putInt(checksum(out.array())).array();
  }

  /** Returns whether {@code start} begins with this kind's magic number. */
  public boolean hasMagic(byte[] start) {
    return start.length >= VERSION_AT
        && Arrays.equals(start, 0, VERSION_AT, magic.getBytes(US_ASCII), 0, VERSION_AT);
  }

  /**
   * Verifies that {@code start}, the first bytes of {@code file}, is a preamble of this kind.
   *
   * @return its format version
   * @throws StoreDamagedException if the magic number or the checksum is wrong
   * @throws StoreException if it is intact, but has an unknown version or feature
   */
  public int verify(Path file, byte[] start) {
    if (start.length < SIZE || !hasMagic(start)) {
      throw new StoreDamagedException(file, 0, "it does not start as a Masstree " + description);
    }
    ByteBuffer in = ByteBuffer.wrap(start);
    int found = in.getInt(VERSION_AT);
    String claimed = Integer.toUnsignedString(found);
    if (in.getInt(CHECKSUM_AT) != checksum(start)) {
      throw new StoreDamagedException(
          file, 0, "wrong checksum in a preamble that claims format version " + claimed);
    }
    if (found < 1 || found > version) {
      throw new StoreException(
          "%s has format version %s, and this library reads none above version %s"
              .formatted(file, claimed, version));
    }
    int features = in.getInt(FEATURES_AT);
    if (features != 0) {
      throw new StoreException(file + " needs features that this library lacks: " + name(features));
    }
    return found;
  }

  private static String name(int features) {
    StringJoiner names = new StringJoiner(", ");
    for (int rest = features; rest != 0; rest &= rest - 1) {
      int bit = Integer.numberOfTrailingZeros(rest);
      names.add(bit < FEATURES.size() ? FEATURES.get(bit) : "unknown feature " + bit);
    }
    return names.toString();
  }

  private static int checksum(byte[] preamble) {
    return Checksums.of(preamble, 0, CHECKSUM_AT);
  }
}
