package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.logFiles;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A check reports each fault of the log, and nothing that only follows from one. */
class LogCheckTest {
  private static final Path PAGES = HOME.resolve("pages");

  private final SimulatedDisk disk = new SimulatedDisk();

  /** Returns a killed store whose log makes a map, and then has one frame for each of ten keys. */
  private SimulatedDisk killedStore() {
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      for (int i = 0; i < 10; i++) {
        put(store.map("young"), key(i), "value");
      }
      return disk.afterKill();
    }
  }

  /** Returns a store that was killed in three checkpoints, each of which began a segment. */
  private SimulatedDisk storeWithFourSegments() {
    List<SimulatedDisk> killed = new ArrayList<>(List.of(disk));
    for (int i = 0; i < 4; i++) {
      SimulatedDisk running = killed.get(i);
      try (Store store = Stores.open(running, Mode.PAGED)) {
        put(store.map("m"), key(i), "value");
        if (i == 3) {
          return running.afterKill();
        }
        int round = i;
        running.beforeStep(
            step -> {
              if (killed.size() == round + 1 && step.path().equals(PAGES)) {
                killed.add(running.afterKill());
              }
            });
        store.checkpoint();
      }
    }
    throw new AssertionError();
  }

  /** Flips a bit of the first {@code text} in {@code file}, and returns its offset. */
  private static long damage(SimulatedDisk disk, Path file, String text) {
    long offset = text(disk.contents(file)).indexOf(text);
    disk.flipBit(file, 8 * offset);
    return offset;
  }

  @Test
  void eachDamagedFrameIsReportedAtItsOffset() {
    SimulatedDisk killed = killedStore();
    Path log = logFiles(killed).get(0);
    List<Long> flipped = List.of(2, 3, 7).stream().map(i -> damage(killed, log, key(i))).toList();

    List<Damage> found = Store.check(killed, HOME).damage();

    assertThat(found).extracting(Damage::file).containsExactly(log, log, log);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i).offset()).isBetween(flipped.get(i) - 50, flipped.get(i));
    }
  }

  @Test
  void theChangesToAMapWhoseCreationIsLostAreNoFurtherFaults() {
    SimulatedDisk killed = killedStore();
    damage(killed, logFiles(killed).get(0), "young");

    assertThat(Store.check(killed, HOME).damage()).hasSize(1);
  }

  @Test
  void faultsAreFoundBehindADamagedHeaderAndBehindMissingSegments() {
    SimulatedDisk killed = storeWithFourSegments();
    List<Path> segments = logFiles(killed);
    damage(killed, segments.get(0), "MASSRLOG");
    damage(killed, segments.get(0), key(0));
    killed.delete(segments.get(1));
    killed.delete(segments.get(2));
    damage(killed, segments.get(3), key(3));

    assertThat(Store.check(killed, HOME).damage())
        .extracting(fault -> segments.indexOf(fault.file()))
        .containsExactly(0, 0, 1, 2, 3);
  }

  @Test
  void theLogIsCheckedAlsoIfThePageFileIsLost() {
    SimulatedDisk killed = killedStore();
    Path log = logFiles(killed).get(0);
    damage(killed, log, key(2));
    damage(killed, log, key(7));
    killed.delete(PAGES);

    assertThat(Store.check(killed, HOME).damage())
        .extracting(Damage::file)
        .containsExactly(PAGES, log, log);
  }

  @Test
  void aRunningWriterCausesNoFault(@TempDir Path directory) {
    StoreOptions options = Stores.quiet(Mode.PAGED).durability(Durability.FLUSHED).build();
    try (Store store = Store.open(directory, options)) {
      CompletableFuture<Void> writer =
          Stores.inBackground(
              () -> {
                for (int round = 0; round < 40; round++) {
                  for (int i = 0; i < 50; i++) {
                    put(store.map("m"), key(i), "value " + round);
                  }
                  store.sync();
                  put(store.fork("m", "fork"), key(round), "only in the fork");
                  store.drop("fork");
                }
              });
      do {
        assertThat(Store.check(directory).damage()).isEmpty();
      } while (!writer.isDone());
      writer.join();
    }
  }
}
