package io.masstree.persistence.log;

/** What a record of the log does. The ordinal is the tag on disk, so the order is fixed. */
public enum Operation {
  /** Makes the map named by the key the subject of the frame's later records. */
  SELECT,
  /** Sets the key to the value. */
  PUT,
  /** Removes the key. */
  REMOVE,
  /** Removes the keys from the key, inclusive, to the value, exclusive, or to the end. */
  REMOVE_RANGE,
  /** Creates the map if need be. The key and the value name its codecs, or are empty. */
  DEFINE,
  /** Drops the map. */
  DROP
}
