package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.masstree.bordernode.Shape;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jol.info.GraphStats;

/** Memory follows the live keys. Sizes are measured by walking the objects that a tree reaches. */
@Tag("long")
class HeapTest {
  /** One value for all keys, so that only keys and structure are measured. */
  private static final Object VALUE = new Object();

  private static final int MAX_COLLECTIONS = 5;

  private final Random random = new Random(1);

  @Test
  @Tag("urls")
  void realUrlsGiveBackTheirHeap() throws IOException {
    try (InputStream file = Files.newInputStream(Path.of(System.getProperty("urls")));
        BufferedReader lines =
            new BufferedReader(new InputStreamReader(new GZIPInputStream(file), ISO_8859_1))) {
      checkShrinking(lines.lines().map(line -> line.getBytes(ISO_8859_1)).toList());
    }
  }

  @Test
  void generatedUrlsGiveBackTheirHeap() {
    checkShrinking(urls(200_000));
  }

  @Test
  void rangeRemovalsGiveBackTheirHeap() {
    List<byte[]> keys = urls(200_000).stream().sorted(Arrays::compareUnsigned).toList();
    Masstree<Object> tree = treeOf(keys);
    List<byte[]> kept = new ArrayList<>();
    for (int i = 0; i < keys.size(); i += 100) {
      kept.add(keys.get(i));
      tree.removeRange(keys.get(i + 1), i + 100 < keys.size() ? keys.get(i + 100) : null);
    }

    checkWithinTwiceOfFresh(tree, kept);
  }

  @Test
  void addingTheNewestKeyAndRemovingTheOldestKeepsMemoryFlat() {
    int window = 5000;
    List<IntFunction<byte[]>> queues =
        List.of(
            i -> number(i),
            i -> number(Integer.MAX_VALUE - i),
            i -> concat(number(i / 3000), number(i / 40), number(i), text("and a suffix")));
    for (IntFunction<byte[]> keys : queues) {
      Masstree<Object> tree = treeOf(IntStream.range(0, window).mapToObj(keys).toList());
      long atFirst = heapOf(tree);
      for (int i = window; i < 100 * window; i++) {
        tree.put(keys.apply(i), VALUE);
        tree.remove(keys.apply(i - window));
        if (i % 49_999 == 0) {
          assertThat(heapOf(tree)).isLessThan(atFirst * 5 / 4);
        }
      }
      Trees.check(tree);
    }
  }

  @Test
  void estimateIsNearTheMeasuredHeap() {
    List<byte[]> numbers = random.longs(100_000).mapToObj(SampleKeys::number).toList();
    for (List<byte[]> keys : List.of(urls(100_000), SampleKeys.awkward(random, 50_000), numbers)) {
      Masstree<Object> tree = treeOf(keys);

      assertThat(tree.stats().heapBytes()).isCloseTo(heapOf(tree), withinPercentage(10));
      Trees.check(tree);
    }
  }

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void removedAndReplacedValuesAreCollected(Shape shape) {
    List<byte[]> keys = distinctKeys();
    Masstree<Object> tree = Trees.of(shape);
    List<WeakReference<Object>> values = fill(tree, keys);
    for (int i = 0; i < keys.size(); i++) {
      if (i % 10 == 0) {
        tree.put(keys.get(i), VALUE);
      } else {
        tree.remove(keys.get(i));
      }
    }

    checkCollected(values);
    Trees.check(tree);
  }

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void idleThreadKeepsNoValueOfADroppedRangeAlive(Shape shape) throws Exception {
    List<byte[]> keys = distinctKeys();
    Masstree<Object> tree = Trees.of(shape);
    List<WeakReference<Object>> values = fill(tree, keys);
    ExecutorService idle = Executors.newSingleThreadExecutor();
    try {
      idle.submit(() -> keys.forEach(tree::get)).get();
      tree.removeRange(text("m"), null);
      tree.removeRange(new byte[0], text("m"));

      checkCollected(values);
    } finally {
      idle.shutdown();
    }
    Trees.check(tree);
  }

  @ParameterizedTest
  @MethodSource(Trees.SHAPES)
  void droppedSnapshotKeepsNothingAlive(Shape shape) {
    List<byte[]> keys = distinctKeys();
    Masstree<Object> tree = Trees.of(shape);
    List<WeakReference<Object>> values = fill(tree, keys);
    long before = heapOf(tree);
    List<OrderedMap<Object>> versions = new ArrayList<>(List.of(tree.snapshot(), tree.fork()));
    versions.forEach(version -> keys.forEach(version::get));
    keys.forEach(key -> tree.put(key, VALUE));
    System.gc();
    assertThat(values).noneMatch(value -> value.refersTo(null));

    versions.stream().map(WeakReference<Object>::new).forEach(values::add);
    versions.clear();

    checkCollected(values);
    assertThat(heapOf(tree)).isLessThanOrEqualTo(before);
    Trees.check(tree);
  }

  @Test
  void snapshotKeepsNothingOfTheTreesLaterLifeAlive() {
    List<byte[]> keys = distinctKeys();
    Masstree<Object> tree = treeOf(keys);
    Snapshot<Object> snapshot = tree.snapshot();
    List<WeakReference<Object>> values = fill(tree, keys.subList(0, keys.size() / 20));
    Trees.check(tree);

    tree = null;

    checkCollected(values);
    Trees.check(snapshot);
  }

  /** Removes a random 99% of the keys. */
  private void checkShrinking(List<byte[]> all) {
    List<byte[]> keys = new ArrayList<>(all);
    Collections.shuffle(keys, random);
    Masstree<Object> tree = treeOf(keys);
    int kept = keys.size() / 100;

    keys.subList(kept, keys.size()).forEach(tree::remove);

    checkWithinTwiceOfFresh(tree, keys.subList(0, kept));
  }

  private static void checkWithinTwiceOfFresh(Masstree<Object> tree, List<byte[]> keys) {
    long shrunk = heapOf(tree);
    long fresh = heapOf(treeOf(keys));
    System.out.printf("%,d keys left: %,d bytes, and %,d when fresh%n", keys.size(), shrunk, fresh);
    assertThat(tree.size()).isEqualTo(keys.size());
    assertThat(tree.getAll(keys)).doesNotContainNull();
    assertThat(shrunk).isLessThan(2 * fresh);
    Trees.check(tree);
  }

  /** Puts a value of its own under each key, and reads them all to warm every cursor and cache. */
  private static List<WeakReference<Object>> fill(Masstree<Object> tree, List<byte[]> keys) {
    List<WeakReference<Object>> values = new ArrayList<>();
    for (byte[] key : keys) {
      Object value = new Object();
      tree.put(key, value);
      values.add(new WeakReference<>(value));
    }
    keys.forEach(tree::get);
    return values;
  }

  private static void checkCollected(List<? extends Reference<Object>> references) {
    long alive = references.size();
    for (int i = 0; i < MAX_COLLECTIONS && alive > 0; i++) {
      System.gc();
      alive = references.stream().filter(reference -> !reference.refersTo(null)).count();
    }
    assertThat(alive).as("objects still alive").isZero();
  }

  private List<byte[]> distinctKeys() {
    List<byte[]> keys = new ArrayList<>(Trees.model(SampleKeys.awkward(random, 10_000)).keySet());
    Collections.shuffle(keys, random);
    return keys;
  }

  private List<byte[]> urls(int count) {
    return Stream.generate(() -> SampleKeys.url(random)).limit(count).toList();
  }

  private static Masstree<Object> treeOf(List<byte[]> keys) {
    Masstree<Object> tree = Masstree.create();
    keys.forEach(key -> tree.put(key, VALUE));
    return tree;
  }

  private static long heapOf(Masstree<?> tree) {
    // The walk follows weak references too, such as the one to a permanent cursor.
    System.gc();
    System.gc();
    return GraphStats.parseInstance(tree).totalSize();
  }
}
