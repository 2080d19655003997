package io.masstree.persistence.log;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.page.PageFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * The segment files in a store's directory.
 *
 * @param disk the file system
 * @param directory the store's directory
 * @param storeId the id that every segment must carry
 */
public record LogFiles(Disk disk, Path directory, long storeId) {
  /** The number of a store's first segment. */
  public static final long FIRST = 1;

  private static final String PREFIX = "log-";
  private static final int DIGITS = 16;

  /** Returns whether a file's name is that of a segment. */
  public static boolean owns(String name) {
    if (name.length() != PREFIX.length() + DIGITS || !name.startsWith(PREFIX)) {
      return false;
    }
    for (int i = PREFIX.length(); i < name.length(); i++) {
      if (!HexFormat.isHexDigit(name.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Durably creates an empty segment, in place of any that an interrupted attempt left. */
  public void create(long number) {
    disk.delete(path(number));
    try (DiskFile file = disk.open(path(number), Disk.Mode.CREATE)) {
      disk.copyAccess(directory.resolve(PageFile.NAME), path(number));
      file.write(0, id(number).header());
      file.sync();
    }
    disk.syncDirectory(directory);
  }

  /** Deletes the segments outside {@code first} to {@code last}. A crash may bring them back. */
  public void retain(long first, long last) {
    for (long number : numbers()) {
      if (number < first || number > last) {
        disk.delete(path(number));
      }
    }
  }

  /** Returns the numbers of the segments that exist, ascending. */
  public List<Long> numbers() {
    List<Long> numbers = new ArrayList<>();
    for (String name : disk.list(directory)) {
      if (owns(name)) {
        numbers.add(HexFormat.fromHexDigitsToLong(name, PREFIX.length(), name.length()));
      }
    }
    return numbers;
  }

  Path path(long number) {
    return directory.resolve(PREFIX.concat(HexFormat.of().toHexDigits(number)));
  }

  SegmentId id(long number) {
    return new SegmentId(storeId, number);
  }

  /** Returns the fault of a log that is overtaken although no writer runs. */
  public StoreDamagedException newerThanPages(LogEnd end) {
    return new StoreDamagedException(
        path(end.segment()), end.offset(), "the log is newer than the page file");
  }

  StoreDamagedException missing(long number) {
    return new StoreDamagedException(path(number), 0, "this segment of the log is missing");
  }
}
