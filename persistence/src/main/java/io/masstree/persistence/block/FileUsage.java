package io.masstree.persistence.block;

/**
 * How much of a file a checkpoint needs.
 *
 * @param length the length of a data file, or where the trees of format 1 end in the page file
 * @param liveBytes the sum of the lengths of its blocks that the checkpoint's trees reach
 */
public record FileUsage(long length, long liveBytes) {
  /** The usage of a file that is not listed. */
  public static final FileUsage NONE = new FileUsage(0, 0);

  public long deadBytes() {
    return length - liveBytes;
  }
}
