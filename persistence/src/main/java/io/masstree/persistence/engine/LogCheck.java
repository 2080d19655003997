package io.masstree.persistence.engine;

import io.masstree.persistence.Damage;
import io.masstree.persistence.log.LogFiles;
import io.masstree.persistence.log.LogReader;
import io.masstree.persistence.log.Operation;
import io.masstree.persistence.log.Records;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.PageFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds every fault of the log, with no more in memory than the names of the maps. */
final class LogCheck implements Records.Visitor {
  private final Set<String> maps;
  private final List<Damage> faults = new ArrayList<>();

  /** How many of the faults are changes to a map that does not exist. */
  private int unknownMaps;

  private LogCheck(Set<String> maps) {
    this.maps = new HashSet<>(maps);
  }

  /**
   * Checks the log after the newest checkpoint. A writer may delete or outrun that log meanwhile,
   * so faults count only if no newer checkpoint has come.
   */
  static List<Damage> after(PageFile pages, LogFiles files) {
    while (true) {
      List<Damage> faults =
          ReadOnlyEngine.onNewestCheckpoint(
              pages,
              checkpoint -> {
                List<Damage> found =
                    new LogCheck(checkpoint.maps().keySet()).run(files, checkpoint);
                checkpoint.unpin();
                return found;
              });
      if (faults.isEmpty() || !pages.refresh()) {
        return faults;
      }
    }
  }

  /** Checks the segments that there are, when no checkpoint says what came before them. */
  static List<Damage> alone(StoreDirectory directory) {
    List<Damage> faults = new ArrayList<>();
    LogFiles files = directory.log(LogReader.findStoreId(directory.log(0)).orElse(0));
    List<Long> numbers = files.numbers();
    if (!numbers.isEmpty()) {
      Records.Visitor anyMap = (operation, map, key, value) -> true;
      LogReader.salvage(files, numbers.get(0), Long.MAX_VALUE, anyMap, faults);
    }
    return faults;
  }

  private List<Damage> run(LogFiles files, Checkpoint checkpoint) {
    if (checkpoint.logPosition() != StagedMaps.NO_LOG) {
      LogReader.salvage(files, checkpoint.logPosition(), checkpoint.number(), this, faults);
    } else if (!maps.isEmpty()) {
      faults.add(
          new Damage(
              checkpoint.pageFile().path(),
              checkpoint.header().catalog().offset(),
              "the catalog has maps, but no log position"));
    }
    return faults;
  }

  /** An unknown map is one fault, and none if a part of the log that is lost may have made it. */
  @Override
  public boolean visit(Operation operation, String map, byte[] key, byte @Nullable [] value) {
    boolean known = operation == Operation.DROP ? maps.remove(map) : !maps.add(map);
    if (known || operation == Operation.DEFINE || faults.size() > unknownMaps) {
      return true;
    }
    unknownMaps++;
    return false;
  }
}
