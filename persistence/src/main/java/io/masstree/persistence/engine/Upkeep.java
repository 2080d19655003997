package io.masstree.persistence.engine;

import io.masstree.persistence.CheckReport;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.PageOptions;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.salvage.Checker;
import java.util.ArrayList;
import java.util.List;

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
        List<Damage> inLog = LogCheck.after(pages, directory.log(pages.storeId()));
        CheckReport report = Checker.check(pages);
        List<Damage> damage = new ArrayList<>(report.damage());
        damage.addAll(inLog);
        return new CheckReport(
            report.maps(), report.entries(), report.usedPages(), report.freePages(), damage);
      }
    } catch (StoreDamagedException e) {
      List<Damage> damage = new ArrayList<>(List.of(e.damage()));
      damage.addAll(LogCheck.alone(directory));
      return new CheckReport(0, 0, 0, 0, damage);
    }
  }

  static PageFile openCopy(StoreDirectory target, Compression compression) {
    return PageFile.open(target.disk(), target.path(), PageOptions.of(CACHE_BYTES, compression));
  }

  /**
   * Adds the changes in {@code staged} to a copy of its checkpoint. The log comes last, so that an
   * interrupted copy is refused as damaged rather than taken for a whole one.
   */
  static void completeCopy(StoreDirectory target, PageFile pages, StagedMaps staged) {
    long segment = Math.max(LogFiles.FIRST, pages.current().logPosition());
    try (Update update = pages.update()) {
      new FrozenMaps(staged.slots()).save(pages.current(), update, 0);
      update.commit(segment);
    }
    pages.freeSpace();
    target.log(pages.storeId()).create(segment);
  }
}
