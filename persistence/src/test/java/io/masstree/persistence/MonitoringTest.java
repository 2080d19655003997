package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.quiet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.MeteredDisk;
import io.masstree.persistence.io.SimulatedDisk;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a store tells its operators. */
class MonitoringTest {
  @TempDir Path directory;

  @InBothModes
  void commitsThatChangeSomethingAreCountedWithTheirSyncsAndBytes(Mode mode) {
    try (Store store = Store.open(directory, quiet(mode).build())) {
      StoreMap map = store.map("m");
      StoreMetrics before = store.metrics();

      put(map, "a", "1".repeat(5000));
      store.batch().put(map, bytes("b"), bytes("")).put(map, bytes("c"), bytes("")).commit();
      store.batch().put(map, bytes("d"), bytes("")).commit(Durability.BUFFERED);
      assertThat(map.compareAndSet(bytes("a"), null, bytes("refused"))).isFalse();

      StoreMetrics after = store.metrics();
      assertThat(after.commits() - before.commits()).isEqualTo(3);
      assertThat(after.syncs() - before.syncs()).isEqualTo(2);
      assertThat(after.syncNanos()).isGreaterThan(before.syncNanos());
      assertThat(after.longestSyncNanos()).isBetween(1L, after.syncNanos() - 1);
      assertThat(after.bytesWritten() - before.bytesWritten()).isBetween(5000L, 30_000L);
      assertThat(after.stalls()).isZero();
    }
  }

  @Test
  void aLeafIsMissedOnceAndThenHitAlsoByAReader() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      fill(store.map("m"), 5000, "value");
    }
    long readBefore = disk.bytesRead();
    try (Store store = Store.open(disk, HOME, Stores.readOnly(Mode.PAGED))) {
      for (int i = 0; i < 4; i++) {
        assertThat(get(store.map("m"), key(7))).isEqualTo("value");
      }

      StoreMetrics metrics = store.metrics();
      assertThat(metrics.cacheMisses()).isEqualTo(1);
      assertThat(metrics.cacheHits()).isEqualTo(3);
      assertThat(metrics.cachedBytes()).isPositive();
      assertThat(metrics.bytesRead()).isEqualTo(disk.bytesRead() - readBefore);
      assertThat(metrics.bytesWritten()).isZero();
    }
  }

  @Test
  void theBeanHasEveryMetricWhileTheStoreIsOpen() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName name = new ObjectName("io.masstree:type=Store,name=orders");
    StoreOptions options = quiet(Mode.PAGED).jmxName("orders").build();
    try (Store store = Store.inMemory(options)) {
      put(store.map("m"), "a", "1");

      assertThat(server.getAttribute(name, "Commits")).isEqualTo(store.metrics().commits());
      assertThat(server.getMBeanInfo(name).getAttributes())
          .hasSameSizeAs(StoreMetrics.class.getRecordComponents());
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Store.open(directory, options))
          .withMessageContaining("jmxName 'orders'");
      assertThat(server.isRegistered(name)).isTrue();
    }

    assertThat(server.isRegistered(name)).isFalse();
    Store.open(directory, options).close();
  }

  @Test
  void aNameWithJmxSyntaxStaysAName() throws JMException {
    String odd = "a,type=b:*\"\n";
    ObjectName name = new ObjectName("io.masstree:type=Store,name=" + ObjectName.quote(odd));
    Store store = Store.inMemory(StoreOptions.builder().jmxName(odd).build());

    assertThat(ManagementFactory.getPlatformMBeanServer().isRegistered(name)).isTrue();
    store.close();
  }

  @Test
  void aRecordingThatStartsBesideAnOpenStoreGetsItsEvents() throws IOException {
    Path home = directory.resolve("store");
    Path file = directory.resolve("events.jfr");
    try (ChildProcess child = ChildProcess.start(Recorded.class, home, file)) {
      assertThat(child.readLine()).isNull();
    }

    Map<String, List<RecordedEvent>> events =
        RecordingFile.readAllEvents(file).stream()
            .filter(event -> event.hasField("store"))
            .peek(event -> assertThat(event.getString("store")).isEqualTo(home.toString()))
            .collect(Collectors.groupingBy(event -> event.getEventType().getName()));
    assertThat(events)
        .containsOnlyKeys(Recorded.EVENTS.stream().map(name -> "io.masstree." + name).toList());
    assertThat(events.get("io.masstree.Sync"))
        .anyMatch(event -> event.getString("file").contains("log-"));
    RecordedEvent sample = events.get("io.masstree.Metrics").get(0);
    assertThat(sample.getLong("commits")).isPositive();
    assertThat(Arrays.stream(StoreMetrics.class.getRecordComponents()))
        .map(RecordComponent::getName)
        .allMatch(sample::hasField);
  }

  public static final class Recorded {
    static final List<String> EVENTS = List.of("Sync", "Stall", "Checkpoint", "Merge", "Metrics");

    public static void main(String[] args) throws IOException {
      StoreOptions.Builder options = quiet(Mode.PAGED).durability(Durability.BUFFERED);
      try (Store store = Store.open(Path.of(args[0]), options.checkpointBytes(4096).build());
          Recording recording = new Recording()) {
        EVENTS.forEach(
            name -> recording.enable("io.masstree." + name).withThreshold(Duration.ZERO));
        recording.enable("io.masstree.Metrics").with("period", "endChunk");
        recording.start();
        while (store.metrics().stalls() == 0) {
          fill(store.map("m"), 1000, "value");
        }
        store.compact();
        recording.stop();
        recording.dump(Path.of(args[1]));
      }
    }

    private Recorded() {}
  }

  @Test
  void aRuntimeWithOnlyTheBaseModuleOpensStoresAndNamesWhatJmxNeeds() throws IOException {
    List<String> bare = List.of("--limit-modules", "java.base");
    try (ChildProcess child = ChildProcess.start(bare, Bare.class, directory)) {
      assertThat(child.readLine()).isEqualTo("1");
      assertThat(child.readLine()).isEqualTo("jmxName needs the module java.management");
    }
  }

  public static final class Bare {
    public static void main(String[] args) {
      try (Store store = Store.open(Path.of(args[0]))) {
        store.map("m").put(new byte[1], new byte[1]);
        store.compact();
        System.out.println(store.map("m").size());
      }
      try {
        Store.inMemory(StoreOptions.builder().jmxName("m").build()).close();
      } catch (UnsupportedOperationException e) {
        System.out.println(e.getMessage());
      }
    }

    private Bare() {}
  }

  @Test
  void aFailureInTheBackgroundIsLoggedOnceWithItsCauseAndStillThrown() throws IOException {
    Logger logger = Logger.getLogger("io.masstree.persistence");
    List<LogRecord> records = new CopyOnWriteArrayList<>();
    Path home = directory.resolve("store");
    logger.setFilter(
        record -> !(record.getMessage().contains(home.toString()) && records.add(record)));
    Duration soon = Duration.ofMillis(1);
    StoreOptions options = quiet(Mode.PAGED).syncInterval(soon).checkpointInterval(soon).build();
    GatedDisk disk = new GatedDisk(Disk.real());
    try (Store store = Store.open(disk, home, options)) {
      StoreMap map = store.map("m");
      await(() -> store.metrics().checkpoints() == 1);
      disk.holdSyncsOf(file -> true);
      store.batch().put(map, bytes("a"), bytes("1")).commit(Durability.BUFFERED);
      disk.awaitHeld();
      Files.move(home, directory.resolve("moved"));
      disk.release();

      await(() -> !records.isEmpty());
      assertThatExceptionOfType(StoreFailedException.class).isThrownBy(store::sync);
    } finally {
      logger.setFilter(null);
    }

    assertThat(records).hasSize(1);
    assertThat(records.get(0).getLevel()).isEqualTo(Level.SEVERE);
    assertThat(records.get(0).getThrown()).hasMessageContaining("deleted, moved or replaced");
  }

  @Test
  void theMeteredDiskForwardsEveryCall() throws ClassNotFoundException, NoSuchMethodException {
    Class<?> file = Class.forName(MeteredDisk.class.getName() + "$MeteredFile");
    List<String> conveniences = List.of("readFully/4", "write/2");
    for (Class<?> type : List.of(Disk.class, DiskFile.class)) {
      for (Method method : type.getDeclaredMethods()) {
        if (!Modifier.isStatic(method.getModifiers())
            && !conveniences.contains(method.getName() + "/" + method.getParameterCount())) {
          Class<?> wrapper = type == Disk.class ? MeteredDisk.class : file;
          assertThat(
                  wrapper
                      .getMethod(method.getName(), method.getParameterTypes())
                      .getDeclaringClass())
              .as("%s", method)
              .isEqualTo(wrapper);
        }
      }
    }
  }
}
