package io.masstree.persistence.engine;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.log.LogEnd;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogReader;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.Update;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The work on a store that is not open: a check, and the last steps of a backup or a repair. */
public final class Upkeep {
  private static final long CACHE_BYTES = 8 << 20;

  private Upkeep() {}

  /** Verifies the pages and the log, and changes nothing. */
  public static CheckReport check(StoreDirectory directory) {
    try {
      directory.prepareToOpen(false);
      try (PageFile pages =
          PageFile.openReadOnly(directory.disk(), directory.path(), CACHE_BYTES)) {
        List<Damage> inLog = checkLog(directory, pages);
        CheckReport report = pages.check();
        List<Damage> damage = new ArrayList<>(report.damage());
        damage.addAll(inLog);
        return new CheckReport(
            report.maps(), report.entries(), report.usedPages(), report.freePages(), damage);
      }
    } catch (StoreDamagedException e) {
      return new CheckReport(0, 0, 0, 0, List.of(e.damage()));
    }
  }

  private static List<Damage> checkLog(StoreDirectory directory, PageFile pages) {
    try {
      ReadOnlyEngine.onNewestCheckpoint(
              pages, checkpoint -> readLog(directory.log(pages.storeId()), checkpoint))
          .unpin();
      return List.of();
    } catch (StoreDamagedException e) {
      return List.of(e.damage());
    }
  }

  /** Reads the log with no more in memory than the names of the maps. */
  private static Checkpoint readLog(LogFiles files, Checkpoint checkpoint) {
    if (checkpoint.logPosition() != Image.NO_LOG) {
      Set<String> names = new HashSet<>(checkpoint.maps().keySet());
      Records.Visitor visitor =
          (operation, map, key, value) -> {
            if (operation == Operation.DEFINE) {
              names.add(map);
            }
            return operation == Operation.DROP ? names.remove(map) : names.contains(map);
          };
      LogEnd start = ReadOnlyEngine.startOfLog(checkpoint);
      LogEnd end = LogReader.replay(files, start, checkpoint.number(), visitor);
      if (end.isOvertaken()) {
        throw files.newerThanPages(end);
      }
    }
    return checkpoint;
  }

  static PageFile openCopy(StoreDirectory target) {
    return PageFile.open(target.disk(), target.path(), CACHE_BYTES);
  }

  /**
   * Adds the changes in {@code image} to a copy of its checkpoint. The log comes last, so that an
   * interrupted copy is refused as damaged rather than taken for a whole one.
   */
  static void completeCopy(StoreDirectory target, PageFile pages, Image image) {
    long segment = Math.max(LogFiles.FIRST, pages.current().logPosition());
    try (Update update = pages.update()) {
      new Cut(image.slots()).save(pages.current(), update);
      update.commit(segment);
    }
    target.log(pages.storeId()).create(segment);
  }
}
