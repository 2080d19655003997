package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;

/**
 * A class initialiser or a lambda that meets a full heap or stack can stay broken. Chance seldom
 * hits one, so the JVM's own log must show that an open store has none left to run.
 */
class FirstUseTest {
  private static final String INITIALISER = ".*Initializing '[^']*' .*";
  private static final String CALL_SITE = "resolve_invokedynamic Bootstrap in .*";

  /** If one of these cannot be linked, the JVM tries again. */
  private static final String CAPTURING_LAMBDA =
      ".*\\] (?!equals:|hashCode:|toString:)\\w+:\\([^)].*";

  @TempDir Path directory;

  @InBothModes
  void commitsReadsAndUpkeepHaveNoFirstUseThatCouldFailForGood(Mode mode) throws IOException {
    Path log = directory.resolve("classes.log");
    List<String> options =
        List.of("-Xlog:class+init,methodhandles+indy=debug:file=\"" + log + "\":none");
    try (ChildProcess child =
        ChildProcess.start(options, Work.class, directory.resolve("s"), mode)) {
      assertThat(child.readLine()).isEqualTo("done");
      assertThat(child.readLine()).isNull();
    }
    List<String> lines = Files.readAllLines(log);
    assertThat(lines).anyMatch(FirstUseTest::runsInitialiser).anyMatch(FirstUseTest::linksForGood);
    List<String> whileOpen =
        lines.stream()
            .dropWhile(line -> !line.contains("$Opened' "))
            .skip(1)
            .takeWhile(line -> !line.contains("$Closed' "))
            .toList();
    assertThat(whileOpen)
        .isNotEmpty()
        .noneMatch(FirstUseTest::runsInitialiser)
        .noneMatch(FirstUseTest::linksForGood);
  }

  /**
   * The JDK spins a lambda form for a method handle that has become hot, and may do so again. Which
   * of its concurrent classes it needs is up to the scheduler, so they would make this test flaky.
   */
  private static boolean runsInitialiser(String line) {
    return line.matches(INITIALISER)
        && !line.contains("LambdaForm$")
        && !line.contains("'java/util/concurrent/");
  }

  private static boolean linksForGood(String line) {
    return line.matches(CALL_SITE) && !line.matches(CAPTURING_LAMBDA);
  }

  /** Its initialiser marks the log. */
  private static final class Opened {
    static final long AT = System.nanoTime();
  }

  private static final class Closed {
    static final long AT = System.nanoTime();
  }

  /** Writes enough for checkpoints and merges in the background. It has no lambda of its own. */
  public static final class Work {
    private static final int MERGES = 2;

    private final Random random = new Random(1);

    public static void main(String[] args) {
      StoreOptions options =
          StoreOptions.builder()
              .mode(Mode.valueOf(args[1]))
              .durability(Durability.BUFFERED)
              .syncInterval(Duration.ofMillis(10))
              .resources(StoreResources.of(64 << 10, 64 << 10, 1))
              .checkpointBytes(64 << 10)
              .build();
      Work work = new Work();
      bytes(args[0]);
      long start;
      try (Store store = Store.open(Path.of(args[0]), options)) {
        start = Opened.AT;
        StoreMap map = store.map("m");
        while (store.metrics().merges() < MERGES) {
          for (Durability level : Durability.values()) {
            work.write(store, map, level);
          }
          work.read(map);
          try (MapVersion version = map.snapshot()) {
            work.read(version);
          }
        }
        store.sync();
        store.checkpoint();
      }
      System.out.println(Closed.AT - start > 0 ? "done" : "out of order");
    }

    private void write(Store store, StoreMap map, Durability level) {
      for (int i = 0; i < 200; i++) {
        map.set(someBytes(20), someBytes(i == 0 ? 10_000 : 50));
      }
      map.put(someBytes(1), someBytes(1));
      map.compareAndSet(someBytes(1), null, someBytes(1));
      map.remove(someBytes(1));
      map.delete(someBytes(1));
      map.removeRange(bytes("a"), bytes("b"));
      store.batch().put(map, someBytes(1), someBytes(1)).remove(map, someBytes(1)).commit(level);
      try (Transaction transaction = store.transaction()) {
        transaction.map(map).put(someBytes(1), someBytes(1));
        read(transaction.map(map));
        transaction.commit(level);
      }
    }

    private void read(OrderedMap<byte[]> map) {
      map.get(someBytes(1));
      map.size();
      Cursor<byte[]> cursor = map.cursor();
      if (cursor.seek(someBytes(1)) && cursor.next() && cursor.previous()) {
        map.get(cursor.key());
        cursor.value();
      }
    }

    private byte[] someBytes(int length) {
      byte[] bytes = new byte[length];
      random.nextBytes(bytes);
      return bytes;
    }
  }
}
