package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes on a real disk. */
@Tag("long")
class ProcessTest {
  private static final int WRITERS = 4;
  private static final int KILLS = 4;
  private static final int KEYS = 2_000;
  private static final int READER_ROUNDS = 20;

  @TempDir Path directory;

  @InBothModes
  void aKilledProcessLosesNoAcknowledgedBatchAndLeavesNoneInPart(Mode mode) throws IOException {
    Random random = new Random(mode.name().hashCode());
    for (int kill = 0; kill < KILLS; kill++) {
      int[] acknowledged = new int[WRITERS];
      try (ChildProcess child = ChildProcess.start(Appender.class, directory, mode)) {
        int lines = 1 + random.nextInt(3_000);
        for (String line = child.readLine(); line != null; line = child.readLine()) {
          assertThat(line).matches("\\d \\d+");
          acknowledged[line.charAt(0) - '0'] = Integer.parseInt(line.substring(2));
          if (--lines == 0) {
            child.kill();
          }
        }
      }
      assertThat(Store.check(directory).damage()).isEmpty();
      try (Store store = Store.open(directory, Stores.readOnly(mode))) {
        for (int writer = 0; writer < WRITERS; writer++) {
          long items = store.map("items").prefix(bytes(writer + "/")).size();
          assertThat(items).isGreaterThanOrEqualTo(acknowledged[writer]);
          assertThat(items).isEqualTo(Appender.count(store, writer));
        }
      }
    }
  }

  /** Threads that each add an item and count it in one batch, and then print the count. */
  public static final class Appender {
    public static void main(String[] args) {
      StoreOptions options =
          StoreOptions.builder().mode(Mode.valueOf(args[1])).checkpointBytes(16 << 10).build();
      Store store = Store.open(Path.of(args[0]), options);
      StoreMap items = store.map("items");
      StoreMap counts = store.map("counts");
      Stores.inParallel(
          WRITERS,
          writer -> {
            for (int count = count(store, writer) + 1; !System.out.checkError(); count++) {
              store
                  .batch()
                  .put(items, bytes(writer + "/" + count), new byte[count % 200])
                  .put(counts, bytes(key(writer)), bytes(Integer.toString(count)))
                  .commit(writer == 0 ? Durability.FLUSHED : Durability.SYNCED);
              System.out.print(writer + " " + count + "\n");
            }
          });
    }

    static int count(Store store, int writer) {
      String count = Stores.get(store.map("counts"), key(writer));
      return count == null ? 0 : Integer.parseInt(count);
    }

    private Appender() {}
  }

  @Test
  void threeReaderProcessesSeeWholeCommitsAndHoldNothingBackOnceKilled() throws Exception {
    try (Store store = Store.open(directory, Stores.quiet(Mode.PAGED).build())) {
      rewrite(store, 0);
      try (ChildProcess first = ChildProcess.start(Follower.class, directory, Mode.PAGED);
          ChildProcess second = ChildProcess.start(Follower.class, directory, Mode.PAGED);
          ChildProcess third = ChildProcess.start(Follower.class, directory, Mode.RESIDENT)) {
        List<ChildProcess> readers = List.of(first, second, third);
        var verdicts = Stores.inBackground(() -> readers.forEach(ProcessTest::expectSuccess));
        for (int round = 1; !verdicts.isDone(); round++) {
          rewrite(store, round);
          if (round % 25 == 0) {
            store.compact();
          }
        }
        verdicts.join();
      }
      store.compact();
      long compacted = store.stats().pageFileBytes();
      for (int round = 0; round < 20; round++) {
        rewrite(store, round);
      }
      assertThat(store.stats().pageFileBytes()).isLessThan(3 * compacted);
    }
  }

  private static void expectSuccess(ChildProcess reader) {
    try {
      assertThat(reader.readLine()).isEqualTo("consistent");
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private static void rewrite(Store store, int round) {
    Stores.fill(store.map("m"), KEYS, key(round).repeat(4));
    if (round % 3 != 1) {
      store.checkpoint();
    }
  }

  /** Reads one round after another, each slowly and twice, and then waits to be killed. */
  public static final class Follower {
    public static void main(String[] args) throws IOException, InterruptedException {
      StoreOptions.Builder options = StoreOptions.builder().readOnly(true);
      if (Mode.valueOf(args[1]) == Mode.PAGED) {
        options.mode(Mode.PAGED).cacheBytes(4 << 10);
      }
      try (Store store = Store.open(Path.of(args[0]), options.build())) {
        String last = "";
        for (int round = 0; round < READER_ROUNDS; round++) {
          Set<String> values = valuesOf(store.map("m"));
          Thread.sleep(20);
          values.addAll(valuesOf(store.map("m")));
          String value = values.iterator().next();
          if (values.size() != 1 || value.compareTo(last) < 0) {
            throw new IllegalStateException("after " + last + " came " + values);
          }
          last = value;
          while (!store.refresh()) {
            Thread.sleep(1);
          }
        }
        System.out.println("consistent");
        System.in.read();
      }
    }

    private static Set<String> valuesOf(StoreMap map) {
      Set<String> values = new HashSet<>();
      int count = 0;
      for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); count++) {
        values.add(text(cursor.value()));
      }
      return count == KEYS ? values : new HashSet<>(List.of("only", "keys: " + count));
    }

    private Follower() {}
  }

  @Test
  @Tag("urls")
  void realUrlsSurviveAKillByReplayingTheLog() throws IOException {
    Path urls = Path.of(System.getProperty("urls"));
    try (ChildProcess child = ChildProcess.start(UrlWriter.class, directory, urls)) {
      assertThat(child.readLine()).isEqualTo("written");
    }
    try (Store store = Store.open(directory, Stores.readOnly(Mode.RESIDENT));
        BufferedReader lines = linesOf(urls)) {
      StoreMap map = store.map("urls");
      assertThat(store.stats().logBytes()).isGreaterThan(200_000_000);
      assertThat(lines.lines().filter(url -> map.get(bytes(url)) == null)).isEmpty();
      assertThat(map.size()).isEqualTo(2_405_323);
      assertThat(map.countPrefix(bytes("https://www.cdc.gov/"))).isEqualTo(46_054);
    }
  }

  /** Puts every URL, with no checkpoint, syncs, and waits to be killed. */
  public static final class UrlWriter {
    public static void main(String[] args) throws IOException {
      StoreOptions.Builder options = Stores.quiet(Mode.RESIDENT).checkpointBytes(Long.MAX_VALUE);
      Store store = Store.open(Path.of(args[0]), options.durability(Durability.BUFFERED).build());
      StoreMap map = store.map("urls");
      try (BufferedReader lines = linesOf(Path.of(args[1]))) {
        lines.lines().forEach(url -> Stores.put(map, url, ""));
      }
      store.sync();
      System.out.println("written");
      System.in.read();
    }

    private UrlWriter() {}
  }

  private static BufferedReader linesOf(Path gzip) throws IOException {
    return new BufferedReader(
        new InputStreamReader(new GZIPInputStream(Files.newInputStream(gzip)), ISO_8859_1));
  }
}
