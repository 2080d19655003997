package io.masstree.persistence.log;

/**
 * Where reading the log stopped.
 *
 * @param segment the number of the last segment
 * @param offset where the next frame belongs in it
 * @param commitBytes the length of the frames of commits since the checkpoint
 * @param isOvertaken whether the next frame was written after a newer checkpoint
 */
public record LogEnd(long segment, long offset, long commitBytes, boolean isOvertaken) {
  /** Returns the end of a log that holds nothing but the empty {@code segment}. */
  public static LogEnd startOf(long segment) {
    return new LogEnd(segment, SegmentId.HEADER_SIZE, 0, false);
  }
}
