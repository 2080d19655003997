package io.masstree.persistence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.io.Disk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/** What the tests of the store share. Bytes appear as Latin-1 strings, which sort the same. */
final class Stores {
  static final Path HOME = Path.of("/store");
  static final Duration NEVER = Duration.ofDays(1);

  /** Makes a few keys cause strata, merges and moves between files, all on the caller's thread. */
  static final Tuning TINY = new Tuning(0, 8 << 10, false);

  private Stores() {}

  /** Returns options under which nothing happens in the background, so that runs repeat. */
  static StoreOptions.Builder quiet(Mode mode) {
    return StoreOptions.builder().mode(mode).syncInterval(NEVER).checkpointInterval(NEVER);
  }

  static StoreOptions readOnly(Mode mode) {
    return StoreOptions.builder().mode(mode).readOnly(true).build();
  }

  static Store open(Disk disk, Mode mode) {
    return Store.open(disk, HOME, quiet(mode).build(), TINY);
  }

  static byte[] bytes(String text) {
    return text == null ? null : text.getBytes(ISO_8859_1);
  }

  static String text(byte[] bytes) {
    return bytes == null ? null : new String(bytes, ISO_8859_1);
  }

  static void put(OrderedMap<byte[]> map, String key, String value) {
    map.put(bytes(key), bytes(value));
  }

  static String get(OrderedMap<byte[]> map, String key) {
    return text(map.get(bytes(key)));
  }

  static String key(int number) {
    return "key/" + Integer.toString(10_000_000 + number).substring(1);
  }

  /** Puts {@code count} numbered keys in one commit. */
  static void fill(StoreMap map, int count, String value) {
    List<byte[]> keys = new ArrayList<>();
    List<byte[]> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      keys.add(bytes(key(i)));
      values.add(bytes(value));
    }
    map.putAll(keys, values);
  }

  static NavigableMap<String, String> entries(OrderedMap<byte[]> map) {
    NavigableMap<String, String> entries = new TreeMap<>();
    for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
      entries.put(text(cursor.key()), text(cursor.value()));
    }
    assertThat(map.size()).isEqualTo(entries.size());
    return entries;
  }

  static Map<String, NavigableMap<String, String>> contents(Store store) {
    Map<String, NavigableMap<String, String>> maps = new TreeMap<>();
    store.maps().forEach(map -> maps.put(map.name(), entries(store.map(map.name()))));
    return maps;
  }

  /** Returns what a reader finds at {@code directory}. */
  static Map<String, NavigableMap<String, String>> contents(Disk disk, Path directory, Mode mode) {
    try (Store store = Store.open(disk, directory, readOnly(mode))) {
      return contents(store);
    }
  }

  static List<Path> logFiles(Disk disk) {
    return disk.list(HOME).stream().filter(n -> n.startsWith("log-")).map(HOME::resolve).toList();
  }

  static boolean isPageFile(Path file) {
    String name = file.getFileName().toString();
    return name.startsWith("pages") || name.startsWith("data-");
  }

  static List<Path> dataFiles(Disk disk) {
    return disk.list(HOME).stream().filter(n -> n.startsWith("data-")).map(HOME::resolve).toList();
  }

  /** Waits for what must happen. The limit only keeps a broken build from hanging. */
  static void await(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat(System.nanoTime() - start).as("waited").isLessThan(TimeUnit.MINUTES.toNanos(2));
      LockSupport.parkNanos(1_000_000);
    }
  }

  static CompletableFuture<Void> inBackground(Runnable task) {
    return CompletableFuture.runAsync(task, Stores::startThread);
  }

  /** Starts a virtual thread if the JDK has them, and else an ordinary one. */
  static Thread startThread(Runnable task) {
    try {
      return (Thread)
          Thread.class.getMethod("startVirtualThread", Runnable.class).invoke(null, task);
    } catch (ReflectiveOperationException noVirtualThreads) {
      Thread thread = new Thread(task);
      thread.start();
      return thread;
    }
  }

  static void inParallel(int threads, IntConsumer task) {
    List<CompletableFuture<Void>> running = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      int thread = i;
      running.add(inBackground(() -> task.accept(thread)));
    }
    running.forEach(CompletableFuture::join);
  }
}
