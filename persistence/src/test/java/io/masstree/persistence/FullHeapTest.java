package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes whose heap runs out. Each says "survived", or prints what went wrong. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FullHeapTest {
  private static final String SERIAL = "-XX:+UseSerialGC";
  private static final String G1 = "-XX:+UseG1GC";

  /**
   * After a spell of little but collections, G1 of JDK 25 throws once more though there is room.
   */
  private static final String NO_LATE_ERROR = "-XX:-UseGCOverheadLimit";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {SERIAL, G1})
  void syncedWritersOutliveAFullHeapAndKeepWhatWasAcknowledged(String collector)
      throws IOException {
    expectSurvival(SyncedWriters.class, "-Xmx24m", collector);
  }

  @Test
  void bufferedPutsAreWrittenThoughTheHeapIsFullWhenTheirSyncFallsDue() throws IOException {
    expectSurvival(BackgroundWork.class, "-Xmx24m", SERIAL);
  }

  @Test
  void aPutThatIsTooLargeForTheHeapFailsAlone() throws IOException {
    expectSurvival(LargePut.class, "-Xmx128m", G1);
  }

  @ParameterizedTest
  @ValueSource(strings = {SERIAL, G1})
  void aWriterThatFillsTheHeapItselfGoesOnOnceItLetsGo(String collector) throws IOException {
    expectSurvival(GreedyWriter.class, "-Xmx24m", collector);
  }

  private void expectSurvival(Class<?> main, String heap, String collector) throws IOException {
    List<String> options = List.of(heap, collector, NO_LATE_ERROR);
    try (ChildProcess child = ChildProcess.start(options, main, directory)) {
      assertThat(child.readThrough("survived")).isEqualTo("survived");
    }
  }

  private static Object[] ballast;

  /** Takes all the heap, and whatever becomes free for a while. */
  private static void holdHeapFor(long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    int length = 1 << 14;
    while (length > 1 || System.nanoTime() < end) {
      try {
        Object[] more = new Object[length];
        more[0] = ballast;
        ballast = more;
      } catch (OutOfMemoryError full) {
        length = Math.max(1, length / 32);
      }
    }
    ballast = null;
  }

  private static void report(boolean survived) {
    System.out.println(survived ? "survived" : "lost a commit");
  }

  /** Several writers, and a thread that fills the heap in their midst. */
  public static final class SyncedWriters {
    private static final int WRITERS = 6;
    private static final int MOST_PUTS = 1 << 16;
    private static volatile boolean stopped;

    public static void main(String[] args) throws InterruptedException {
      Store store = Store.open(Path.of(args[0]));
      StoreMap map = store.map("m");
      BitSet[] acknowledged = new BitSet[WRITERS];
      Thread[] writers = new Thread[WRITERS];
      for (int i = 0; i < WRITERS; i++) {
        int writer = i;
        acknowledged[i] = new BitSet(MOST_PUTS);
        writers[i] = new Thread(() -> write(map, writer, acknowledged[writer]));
        writers[i].start();
      }
      Stores.await(() -> map.size() > 100);
      holdHeapFor(500);
      stopped = true;
      for (Thread writer : writers) {
        writer.join();
      }
      put(map, "afterwards", "");
      try (Store reader = Store.open(Path.of(args[0]), Stores.readOnly(Mode.RESIDENT))) {
        StoreMap found = reader.map("m");
        report(
            found.size() == map.size()
                && IntStream.range(0, WRITERS).allMatch(i -> hasAll(found, i, acknowledged[i])));
      }
    }

    private static void write(StoreMap map, int writer, BitSet acknowledged) {
      for (int i = 0; !stopped && i < MOST_PUTS; i++) {
        try {
          map.put(keyOf(writer, i), new byte[0]);
          acknowledged.set(i);
        } catch (OutOfMemoryError refused) {
          // The next may find room.
        }
      }
    }

    private static boolean hasAll(StoreMap map, int writer, BitSet puts) {
      return puts.stream().allMatch(i -> map.get(keyOf(writer, i)) != null);
    }

    private static byte[] keyOf(int writer, int number) {
      return ByteBuffer.allocate(Long.BYTES).putInt(writer).putInt(number).array();
    }

    private SyncedWriters() {}
  }

  /** The first sync and the first checkpoint in the process fall due while the heap is full. */
  public static final class BackgroundWork {
    public static void main(String[] args) {
      Duration soon = Duration.ofMillis(300);
      StoreOptions.Builder options = StoreOptions.builder().durability(Durability.BUFFERED);
      Store store =
          Store.open(Path.of(args[0]), options.syncInterval(soon).checkpointInterval(soon).build());
      Stores.fill(store.map("m"), 100, "before");
      Logger.getLogger("").setLevel(Level.OFF);
      holdHeapFor(800);
      long expected = 101;
      try {
        put(store.map("m"), "afterwards", "");
        awaitCheckpoint(store, Path.of(args[0]), expected);
      } catch (StoreFailedException e) {
        // At times the heap runs out just as the header is written, which may fail a store.
        if (!e.getMessage().contains("after a failed checkpoint: Java heap space")) {
          throw e;
        }
        expected = store.map("m").size();
      }
      store.close();
      try (Store reader = Store.open(Path.of(args[0]), Stores.readOnly(Mode.RESIDENT))) {
        report(expected >= 100 && reader.map("m").size() == expected);
      }
    }

    private static void awaitCheckpoint(Store store, Path home, long entries) {
      try (Store reader = Store.open(home, Stores.readOnly(Mode.RESIDENT))) {
        Stores.await(
            () -> {
              // This is refused and writes nothing, but throws if the store has failed.
              store.batch().expect(store.map("m"), bytes("absent"), bytes("")).commit();
              reader.refresh();
              return reader.stats().entries() == entries && reader.stats().logBytes() == 0;
            });
      }
    }

    private BackgroundWork() {}
  }

  /** There is room for the value and the store's copy, but not for its record too. */
  public static final class LargePut {
    public static void main(String[] args) {
      try (Store store = Store.open(Path.of(args[0]))) {
        StoreMap map = store.map("m");
        byte[] value = new byte[45 << 20];
        try {
          map.put(bytes("large"), value);
        } catch (OutOfMemoryError expected) {
          put(map, "small", Integer.toString(value.length));
        }
      }
      try (Store store = Store.open(Path.of(args[0]))) {
        report(List.copyOf(Stores.entries(store.map("m")).keySet()).equals(List.of("small")));
      }
    }

    private LargePut() {}
  }

  /** Nobody else will free any heap while this writer waits for some. */
  public static final class GreedyWriter {
    public static void main(String[] args) {
      Path home = Path.of(args[0]);
      long size;
      try (Store store = Store.open(home, Stores.quiet(Mode.RESIDENT).build())) {
        StoreMap map = store.map("m");
        for (int round = 0; round < 3; round++) {
          try {
            for (int length = 1 << 14; ; length = Math.max(length / 2, 16)) {
              growBy(length, map);
            }
          } catch (OutOfMemoryError full) {
            ballast = null;
          }
        }
        put(map, "afterwards", "");
        size = map.size();
      }
      try (Store store = Store.open(home)) {
        report(store.map("m").size() == size);
      }
    }

    private static void growBy(int length, StoreMap map) {
      try {
        while (true) {
          ballast = new Object[] {ballast, new long[length]};
        }
      } catch (OutOfMemoryError full) {
        while (length <= 1 << 10) {
          put(map, key((int) map.size()), "a value that takes some room");
        }
      }
    }

    private GreedyWriter() {}
  }
}
