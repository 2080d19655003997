package io.masstree.persistence.page;

import io.masstree.persistence.block.FileUsage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Chooses the files whose live blocks are worth moving, so that the files can be deleted. */
public final class SparseFiles {
  /** Less than this is not worth a commit. */
  private static final int LEAST_GAIN_PER_FILE_SIZE = 1024;

  /** A file below this share of a full one is small. Each takes a descriptor in every process. */
  private static final int SMALL_SHARE = 8;

  private static final int MAX_SMALL_FILES = 64;

  /** One round moves about this many full files' worth at most, so that merges get their turn. */
  private static final int FULL_FILES_PER_ROUND = 4;

  // Dead bytes may reach one part in this many of the live ones.
  private static final int BUSY_TOLERANCE = 4;
  private static final int IDLE_TOLERANCE = 8;

  private static final Comparator<Map.Entry<Integer, FileUsage>> EMPTIEST_FIRST =
      Comparator.comparingDouble(file -> liveShare(file.getValue()));
  private static final Comparator<Map.Entry<Integer, FileUsage>> LIGHTEST_FIRST =
      Comparator.comparingLong(file -> file.getValue().liveBytes());

  private SparseFiles() {}

  /**
   * Returns the files to empty, if any. A busy store moves at most one byte for each that it gains,
   * and an idle one three.
   *
   * @param maxCost the most live bytes to move
   */
  public static NavigableSet<Integer> choose(
      Catalog catalog, long fileBytes, boolean isIdle, long maxCost) {
    List<Map.Entry<Integer, FileUsage>> sparse = new ArrayList<>();
    List<Map.Entry<Integer, FileUsage>> small = new ArrayList<>();
    long gain = 0;
    for (Map.Entry<Integer, FileUsage> entry : catalog.files().entrySet()) {
      FileUsage file = entry.getValue();
      if (file.liveBytes() == 0) {
        continue;
      }
      if (file.deadBytes() * (isIdle ? 3 : 1) >= file.liveBytes()) {
        sparse.add(entry);
        gain += file.deadBytes();
      }
      if (file.length() < fileBytes / SMALL_SHARE) {
        small.add(entry);
      }
    }
    long tolerated = catalog.liveBytes() / (isIdle ? IDLE_TOLERANCE : BUSY_TOLERANCE);
    long limit = FULL_FILES_PER_ROUND * fileBytes;
    if (gain > Math.max(tolerated, fileBytes / LEAST_GAIN_PER_FILE_SIZE)
        && (isIdle || !mayBeOnePartlyDeadFile(catalog, fileBytes))) {
      sparse.sort(EMPTIEST_FIRST);
      NavigableSet<Integer> chosen = first(sparse, limit, maxCost);
      if (!chosen.isEmpty()) {
        return chosen;
      }
    }
    if (small.size() > MAX_SMALL_FILES) {
      small.sort(LIGHTEST_FIRST);
      NavigableSet<Integer> chosen = first(small.subList(0, small.size() * 3 / 4), limit, maxCost);
      return chosen.size() > 1 ? chosen : new TreeSet<>();
    }
    return new TreeSet<>();
  }

  /**
   * Sorted overwrites leave a file partly dead, and their next checkpoints finish it for nothing.
   * Moving it would also keep them out of the base, and so turn them into strata.
   */
  private static boolean mayBeOnePartlyDeadFile(Catalog catalog, long fileBytes) {
    return deadBytes(catalog) <= Math.min(catalog.liveBytes(), fileBytes);
  }

  /**
   * Returns whether a round has left fewer dead bytes, or fewer of too many files. It need not: the
   * nodes above a moved block die too, and among many forks they can outweigh it.
   */
  public static boolean hasGained(Catalog before, Catalog after) {
    return deadBytes(after) < deadBytes(before)
        || (before.files().size() > MAX_SMALL_FILES
            && after.files().size() < before.files().size());
  }

  private static long deadBytes(Catalog catalog) {
    long dead = 0;
    for (FileUsage file : catalog.files().values()) {
      dead += file.liveBytes() == 0 ? 0 : file.deadBytes();
    }
    return dead;
  }

  private static double liveShare(FileUsage file) {
    return (double) file.liveBytes() / file.length();
  }

  private static NavigableSet<Integer> first(
      List<Map.Entry<Integer, FileUsage>> files, long enough, long maxCost) {
    NavigableSet<Integer> chosen = new TreeSet<>();
    long cost = 0;
    for (Map.Entry<Integer, FileUsage> file : files) {
      if (cost < enough && cost + file.getValue().liveBytes() <= maxCost) {
        cost += file.getValue().liveBytes();
        chosen.add(file.getKey());
      }
    }
    return chosen;
  }
}
