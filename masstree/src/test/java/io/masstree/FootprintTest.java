package io.masstree;

import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.BorderNode;
import io.masstree.cursor.Frame;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphStats;

/** What a tree costs apart from its keys: when it is tiny, and in the threads that use it. */
class FootprintTest {
  /** A class that waits to be compiled keeps its loader alive, for long on a busy machine. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(60);

  private final ExecutorService pool = Executors.newSingleThreadExecutor();

  @AfterEach
  void stopPool() {
    pool.shutdown();
  }

  @ParameterizedTest
  @CsvSource({"0, 150", "1, 350"})
  void mapOfAtMostOneKeyStaysSmallHoweverItIsUsed(int keys, long bytes) {
    byte[] key = text("the only key");
    List<Consumer<Masstree<String>>> uses =
        List.of(
            tree -> {},
            tree -> tree.asMap(KeyCodec.utf8()).firstEntry(),
            tree -> tree.forEachValue(value -> {}),
            tree -> tree.getAll(List.of(key, key)),
            tree -> tree.putAll(List.of(), List.of()),
            tree -> tree.removeRange(text("u"), null),
            tree -> tree.snapshot().diff(tree.fork().snapshot()).forEach(change -> {}),
            Masstree::stats);
    for (Consumer<Masstree<String>> use : uses) {
      Object[] maps = new Object[2];
      for (int i = 0; i < maps.length; i++) {
        Masstree<String> tree = Masstree.create();
        tree.put(key, "value");
        tree.removeRange(key, keys == 0 ? null : key);
        use.accept(tree);
        assertThat(tree.size()).isEqualTo(keys);
        maps[i] = tree.asMap(KeyCodec.utf8());
      }

      // The second map adds only what no other shares.
      assertThat(heapOf(maps) - heapOf(maps[0])).isBetween(1L, bytes);
    }
  }

  @Test
  void cursorOnATinyTreeSeesEveryLaterWrite() {
    Masstree<Integer> tree = Masstree.create();
    Cursor<Integer> cursor = tree.cursor();
    List<Integer> seen = new ArrayList<>();

    tree.put(number(0), 0);
    for (int i = 1; cursor.next(); i++) {
      seen.add(cursor.value());
      if (i == 1) {
        tree.remove(number(0));
      }
      if (i < 5) {
        tree.put(number(i), i);
      }
    }

    assertThat(seen).containsExactly(0, 1, 2, 3, 4);
    assertThat(Masstree.create().cursor().first()).isFalse();
  }

  @Test
  void forksOfATinyTreeChangeApart() {
    Masstree<Integer> tree = Masstree.create();
    tree.put(number(1), 1);
    Snapshot<Integer> before = tree.snapshot();
    Masstree<Integer> fork = tree.fork();

    assertThat(tree.removeRange(number(1), number(2))).isEqualTo(1);
    fork.put(number(2), 2);

    assertThat(List.of(tree.size(), before.size(), fork.size())).containsExactly(0L, 1L, 2L);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 200})
  void readersLeaveNothingInASmallTree(int keys) throws Exception {
    Masstree<Integer> tree = numbers(keys);
    long before = heapOf(tree);

    pool.submit(() -> readAll(tree, keys)).get();

    assertThat(heapOf(tree)).isEqualTo(before);
  }

  @Test
  void idleThreadKeepsNothingOfADroppedTree() throws Exception {
    checkCollected(pool.submit(FootprintTest::valueOfADroppedTree).get());
  }

  @Test
  void idleThreadDoesNotKeepTheLibraryLoaded() throws Exception {
    checkCollected(runInOwnLoader());
  }

  private static Reference<?> valueOfADroppedTree() {
    Masstree<Integer> tree = numbers(10_000);
    readAll(tree, 10_000);
    return new WeakReference<>(tree.get(number(9_999)));
  }

  private Reference<?> runInOwnLoader() throws Exception {
    URL[] classPath =
        Stream.of(Application.class, Masstree.class, Frame.class, BorderNode.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader = new URLClassLoader(classPath, null)) {
      Class<?> application = loader.loadClass(Application.class.getName());
      pool.submit((Runnable) application.getConstructor().newInstance()).get();
      return new WeakReference<>(loader);
    }
  }

  /** Keeps a map in a static field, as one in a container would. */
  public static final class Application implements Runnable {
    private static final NavigableMap<Long, Object> MAP = Masstree.newMap(KeyCodec.longs());

    @Override
    public void run() {
      for (long i = 0; i < 10_000; i++) {
        MAP.put(i, this);
      }
      MAP.entrySet().forEach(entry -> MAP.remove(entry.getKey() + 1, MAP.get(entry.getKey())));
    }
  }

  private static Masstree<Integer> numbers(int keys) {
    Masstree<Integer> tree = Masstree.create();
    for (int i = 0; i < keys; i++) {
      tree.put(number(i), i);
    }
    return tree;
  }

  private static void readAll(Masstree<Integer> tree, int keys) {
    for (int i = 0; i < keys; i++) {
      assertThat(tree.get(number(i))).isEqualTo(i);
    }
  }

  private static void checkCollected(Reference<?> reference) throws InterruptedException {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    while (!reference.refersTo(null) && System.nanoTime() - deadline < 0) {
      System.gc();
      Thread.sleep(50);
    }
    assertThat(reference.refersTo(null)).as("is collected").isTrue();
  }

  private static long heapOf(Object... roots) {
    return GraphStats.parseInstance(roots).totalSize();
  }
}
