package io.masstree.persistence.tree;

import io.masstree.persistence.block.ByteReader;

/** What the entries of a tree mean. Every node names it, so that a repair can tell leaves apart. */
public enum Role {
  /** The entries at the bottom of a map. */
  BASE(0),

  /** The puts and tombstones of a stratum. */
  CHANGES(1),

  /** The removed ranges of a stratum: each key is a start, and its value the end or else empty. */
  RANGES(2);

  final int code;

  Role(int code) {
    this.code = code;
  }

  static Role withCode(int code) {
    ByteReader.require(code <= RANGES.code);
    return code == BASE.code ? BASE : code == CHANGES.code ? CHANGES : RANGES;
  }
}
