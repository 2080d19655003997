package io.masstree.persistence;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A range of keys in one map that a repair could not restore with certainty. */
public final class AffectedRange {
  /** What became of the entries in a range. */
  public enum Kind {
    /** Entries are missing. Those that are there are right. */
    LOST,
    /** Entries may be missing, may have older values, or may have been removed before. */
    IN_DOUBT
  }

  private final String map;
  private final byte[] from;
  private final byte @Nullable [] to;
  private final Kind kind;

  /** Makes a range with copies of the bounds. */
  public AffectedRange(String map, byte[] from, byte @Nullable [] to, Kind kind) {
    this.map = Objects.requireNonNull(map);
    this.from = from.clone();
    this.to = to == null ? null : to.clone();
    this.kind = Objects.requireNonNull(kind);
  }

  /** Returns the name of the map, or the empty string if whole maps may be lost without trace. */
  public String map() {
    return map;
  }

  /** Returns the lower bound, which is inclusive. */
  public byte[] from() {
    return from.clone();
  }

  /** Returns the upper bound, which is exclusive, or null if there is none. */
  public byte @Nullable [] to() {
    return to == null ? null : to.clone();
  }

  /** Returns what became of the entries. */
  public Kind kind() {
    return kind;
  }

  /** Returns whether {@code key} lies within the bounds. */
  public boolean contains(byte[] key) {
    return Arrays.compareUnsigned(from, key) <= 0
        && (to == null || Arrays.compareUnsigned(key, to) < 0);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AffectedRange range
        && map.equals(range.map)
        && Arrays.equals(from, range.from)
        && Arrays.equals(to, range.to)
        && kind == range.kind;
  }

  @Override
  public int hashCode() {
    return Objects.hash(map, Arrays.hashCode(from), Arrays.hashCode(to), kind);
  }

  @Override
  public String toString() {
    HexFormat hex = HexFormat.of();
    String end = to == null ? "end" : "0x" + hex.formatHex(to);
    return kind + " " + map + " [0x" + hex.formatHex(from) + ", " + end + ")";
  }
}
