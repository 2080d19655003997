package io.masstree.merkle;

import io.masstree.merkle.trie.Hasher;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The 32 bytes that stand for all the entries of a map. They depend on its entries and its {@link
 * Hashing} alone, and not on the order of the writes.
 */
public final class Root {
  /** The root of a map with no entries: all zeros. */
  public static final Root EMPTY = new Root(new byte[Hasher.LENGTH]);

  private final byte[] hash;

  private Root(byte[] hash) {
    this.hash = hash;
  }

  /**
   * Returns the root with these bytes.
   *
   * @throws IllegalArgumentException unless there are 32
   */
  public static Root of(byte[] bytes) {
    if (bytes.length != Hasher.LENGTH) {
      throw new IllegalArgumentException(
          "a root has " + Hasher.LENGTH + " bytes, not " + bytes.length);
    }
    return new Root(bytes.clone());
  }

  /**
   * Reads what {@link #toString} gives, in either case.
   *
   * @throws IllegalArgumentException unless it is 64 hexadecimal digits
   */
  public static Root parse(String hex) {
    if (hex.length() != 2 * Hasher.LENGTH || !hex.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException("a root is " + 2 * Hasher.LENGTH + " hexadecimal digits");
    }
    return new Root(HexFormat.of().parseHex(hex));
  }

  /** Returns a copy of the bytes. */
  public byte[] bytes() {
    return hash.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Root root && Arrays.equals(hash, root.hash);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(hash);
  }

  /** Returns the bytes as 64 lower-case hexadecimal digits. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(hash);
  }
}
