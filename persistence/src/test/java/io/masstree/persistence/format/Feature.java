package io.masstree.persistence.format;

import java.util.EnumSet;
import java.util.Set;

/** Something that a store may have, by which a test shows that its store is not too plain. */
public enum Feature {
  FORMAT_1_HEADER,
  FORMAT_1_LEAF,
  FORMAT_1_BLOCK_UNDER_PACKED_NODE,
  UNCOMPRESSED_LEAF,
  LZ4_LEAF,
  DEFLATE_LEAF,
  UNCOMPRESSED_VALUE,
  LZ4_VALUE,
  DEFLATE_VALUE,
  SEVERAL_PIECES,
  PIECE_AS_IT_IS,
  THREE_LEVELS,
  FILTER,
  STRATUM,
  SHARED_STRATUM,
  TOMBSTONE,
  LARGE_VALUE_IN_STRATUM,
  REMOVED_RANGE,
  REMOVED_RANGE_WITHOUT_END,
  ENTRY_WITHIN_REMOVED_RANGE,
  POSITIVE_GROWTH,
  NEGATIVE_GROWTH,
  UNKNOWN_GROWTH,
  SHARED_BLOCK,
  DEAD_BLOCK,
  LOGGED_COMMIT;

  /** Returns all that a store can have without a past in format 1. */
  public static Set<Feature> ofFormat2() {
    return EnumSet.complementOf(EnumSet.range(FORMAT_1_HEADER, FORMAT_1_BLOCK_UNDER_PACKED_NODE));
  }
}
