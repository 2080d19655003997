package io.masstree.persistence.engine;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Damage;
import io.masstree.persistence.RepairReport;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogReader;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.salvage.Salvage;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Rebuilds a store: the pages that survive, and on them every frame of the log that survives. */
public final class Repair {
  /** Stands in a report for the maps whose very names may be lost. */
  private static final String UNKNOWN_MAPS = "";

  private final StagedMaps staged;
  private final List<AffectedRange> ranges;
  private final List<Damage> damage;

  /** The maps that are in doubt as a whole. */
  private final Set<String> doubtful = new TreeSet<>();

  private Repair(StagedMaps staged, Salvage.Result ofPages) {
    this.staged = staged;
    this.ranges = new ArrayList<>(ofPages.ranges());
    this.damage = new ArrayList<>(ofPages.damage());
  }

  /** Builds a sound store in {@code target}, and only reads {@code source}. */
  public static RepairReport run(StoreDirectory source, StoreDirectory target) {
    source.requireStore();
    target.createAsCopyOf(source);
    Salvage.Result salvaged = Salvage.run(source.disk(), source.path(), target.path());
    try (PageFile pages = Upkeep.openCopy(target, Compression.LZ4)) {
      Repair repair = new Repair(StagedMaps.of(pages.pin(), true), salvaged);
      repair.replayLog(source, salvaged);
      RepairReport report = repair.report();
      Upkeep.completeCopy(target, pages, repair.staged);
      return report;
    }
  }

  private void replayLog(StoreDirectory source, Salvage.Result salvaged) {
    LogFiles anonymous = source.log(0);
    long storeId = salvaged.storeId().orElseGet(() -> LogReader.findStoreId(anonymous).orElse(0));
    long first = salvaged.logPosition();
    if (first == StagedMaps.NO_LOG) {
      first = anonymous.numbers().stream().findFirst().orElse(StagedMaps.NO_LOG);
    }
    List<Damage> inLog = new ArrayList<>();
    if (first != StagedMaps.NO_LOG) {
      LogReader.salvage(source.log(storeId), first, salvaged.checkpoint(), this::replay, inLog);
    }
    if (!inLog.isEmpty() || (salvaged.logPosition() == StagedMaps.NO_LOG && !damage.isEmpty())) {
      doubtEverything();
    }
    damage.addAll(inLog);
  }

  /** Keeps the records of a map whose creation is lost, too. */
  private boolean replay(Operation operation, String map, byte[] key, byte @Nullable [] value) {
    if (!staged.visit(operation, map, key, value) && operation != Operation.DROP) {
      doubtful.add(staged.create(map).name());
      staged.visit(operation, map, key, value);
    }
    return true;
  }

  /** A lost commit may have changed any key of any writable map, or made a map of any name. */
  private void doubtEverything() {
    for (MapSlot slot : staged.slots()) {
      if (!slot.settings().readOnly()) {
        doubtful.add(slot.name());
      }
    }
    doubtful.add(UNKNOWN_MAPS);
  }

  private RepairReport report() {
    for (String map : doubtful) {
      ranges.add(new AffectedRange(map, new byte[0], null, AffectedRange.Kind.IN_DOUBT));
    }
    long entries = staged.slots().stream().mapToLong(slot -> slot.contents().size()).sum();
    List<AffectedRange> distinct = ranges.stream().distinct().toList();
    return new RepairReport(staged.slots().size(), entries, distinct, damage);
  }
}
