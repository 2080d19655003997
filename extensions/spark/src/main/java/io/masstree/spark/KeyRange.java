package io.masstree.spark;

import io.masstree.persistence.ShardManifest.Shard;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The keys from one, inclusive, to another, exclusive. Nobody changes its arrays. */
final class KeyRange implements Serializable {
  private static final long serialVersionUID = 1L;

  static final KeyRange ALL = new KeyRange(new byte[0], null);

  final byte[] from;

  /** Null if there is no end. */
  final byte @Nullable [] to;

  KeyRange(byte[] from, byte @Nullable [] to) {
    this.from = from;
    this.to = to;
  }

  static KeyRange only(byte[] key) {
    return new KeyRange(key, Keys.successor(key));
  }

  static KeyRange prefix(byte[] prefix) {
    return new KeyRange(prefix, Keys.prefixEnd(prefix));
  }

  static KeyRange of(Shard shard) {
    return new KeyRange(shard.firstKey(), Keys.successor(shard.lastKey()));
  }

  boolean isEmpty() {
    return !endsAfter(from);
  }

  boolean endsAfter(byte[] key) {
    return to == null || Arrays.compareUnsigned(key, to) < 0;
  }

  boolean endsAfter(KeyRange other) {
    return other.to != null && endsAfter(other.to);
  }

  boolean contains(KeyRange other) {
    return Arrays.compareUnsigned(from, other.from) <= 0 && !other.endsAfter(this);
  }

  KeyRange intersect(KeyRange other) {
    return new KeyRange(
        Arrays.compareUnsigned(from, other.from) < 0 ? other.from : from,
        endsAfter(other) ? other.to : to);
  }

  @Override
  public String toString() {
    return "[" + Keys.quote(from) + ", " + (to == null ? "end" : Keys.quote(to)) + ")";
  }
}
