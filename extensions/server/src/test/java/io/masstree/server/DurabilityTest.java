package io.masstree.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Batch;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.server.resp.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DurabilityTest extends ServerFixture {
  private final List<String> readingThreads = new CopyOnWriteArrayList<>();
  private volatile CompletableFuture<Void> disk = CompletableFuture.completedFuture(null);

  @TempDir Path directory;

  @Test
  void eachReplyToAWriteFollowsASync() throws IOException {
    Wire wire = start(Store.open(directory));
    for (String write :
        List.of(
            "SET a 1",
            "MSET b 1 c 1",
            "INCR a",
            "DEL b",
            "SELECT rows",
            "HSET h f v",
            "HDEL h f")) {
      long before = store.metrics().syncs();
      wire.ask(write);
      assertThat(store.metrics().syncs() > before).as(write).isEqualTo(!write.startsWith("SELECT"));
    }
  }

  @Test
  void whileTheWriterWaitsNobodyHearsOfItsWritesAndThenAllShareOneSync() throws Exception {
    Wire first = startOnStalledDisk();
    store.map("default").set(bytes("hot"), bytes("old"));
    first.send("SET hot new\nGET hot\nINCR cold1000\n");
    await(() -> readingThreads.contains("masstree-server-writer"));
    List<Wire> others = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      Wire other = connect();
      others.add(other.send("PING\nINCR count\n"));
      assertThat(other.read()).isEqualTo("+PONG");
    }
    assertThat(connect().ask("GET hot")).isEqualTo("\"old\"");
    assertThat(first.hasReply()).isFalse();
    long syncs = store.metrics().syncs();

    disk.complete(null);

    assertThat(first.read(3)).containsExactly("+OK", "\"new\"", ":1001");
    for (Wire other : others) {
      assertThat(other.read()).startsWith(":");
    }
    assertThat(first.ask("GET count")).isEqualTo("\"20\"");
    assertThat(store.metrics().syncs() - syncs).isBetween(1L, 2L);
  }

  @Test
  void noEventLoopReadsAPage() throws Exception {
    Wire wire = startOnStalledDisk();
    disk.complete(null);

    for (String read :
        List.of("GET cold1", "EXISTS cold3000", "HGET cold5000 f", "RANGE cold7 9")) {
      readingThreads.clear();
      wire.ask(read);
      assertThat(readingThreads).as(read).containsOnly("masstree-server-reader");
    }
  }

  @Test
  void closingAnswersWhatHasBeenRead() throws Exception {
    Wire wire = startOnStalledDisk();
    Wire idle = connect();
    idle.ask("PING");
    wire.send("INCR cold1\nDBSIZE\n");
    await(() -> !readingThreads.isEmpty());

    Future<?> closed = threads.submit(server::close);
    assertThat(idle.isClosed()).isTrue();
    disk.complete(null);

    assertThat(wire.read(2)).containsExactly(":2", ":10000");
    closed.get();
    await(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("masstree-server")));
  }

  @Test
  void aCommitThatFailsIsNeitherAcknowledgedNorShown() throws IOException {
    Path files = directory.resolve("store");
    Wire wire = start(Store.open(files));
    wire.ask("SET a 1");
    Files.move(files, directory.resolve("moved"));

    assertThat(wire.send("SET a 2\nGET a\n").read(2))
        .satisfies(replies -> assertThat(replies.get(0)).startsWith("-ERR "))
        .doesNotContain("\"2\"");
    assertThat(wire.ask("GET a")).isEqualTo("\"1\"");
    assertThat(wire.ask("INCR a")).startsWith("-ERR ");
  }

  @ParameterizedTest
  @EnumSource
  void commandsAreAtomicBesideEachOtherAndTheApplication(Mode mode) throws Exception {
    Wire reader = start(mode);
    reader.ask("MSET a 0 n 0 z 0");
    long added = 0;
    List<Future<?>> writers = new ArrayList<>();
    for (int client = 0; client < 4; client++) {
      Wire wire = connect();
      writers.add(
          threads.submit(
              () -> {
                for (int i = 0; i < 300; i++) {
                  wire.send("INCR n\nMSET a %d z %<d\n".formatted(i)).read(2);
                }
                return null;
              }));
    }
    do {
      assertThat(reader.ask("MGET a z")).matches("\\[(.*), \\1]");
      assertThat(reader.ask("RANGE a 3")).matches("\\[\"a\", (.*), \"n\".*\"z\", \\1]");
      store.map("default").compute(bytes("n"), DurabilityTest::plusOne);
      added++;
    } while (!writers.stream().allMatch(Future::isDone));

    for (Future<?> writer : writers) {
      writer.get();
    }
    assertThat(reader.ask("INCRBY n 0")).isEqualTo(":" + (4 * 300 + added));
  }

  private static byte[] plusOne(byte[] number) {
    return bytes(Long.toString(Text.integer(number).orElseThrow() + 1));
  }

  /** Serves a paged store with a cold cache, whose reads wait until {@link #disk} is completed. */
  private Wire startOnStalledDisk() throws IOException {
    try (Store filled = Store.open(directory)) {
      Batch batch = filled.batch();
      for (int i = 0; i < 10_000; i++) {
        batch.put(filled.map("default"), bytes("cold" + i), bytes(Integer.toString(i)));
      }
      batch.commit();
    }
    Wire wire =
        start(
            Store.open(
                directory,
                StoreOptions.builder().mode(Mode.PAGED).cacheBytes(4 << 10).build(),
                length -> {
                  if (Thread.currentThread().getName().startsWith("masstree-server")) {
                    readingThreads.add(Thread.currentThread().getName());
                    disk.join();
                  }
                }));
    disk = new CompletableFuture<>();
    closing(() -> disk.complete(null));
    return wire;
  }
}
