package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.assertHolds;
import static io.masstree.persistence.page.Pages.assertSound;
import static io.masstree.persistence.page.Pages.compact;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.salvage.Checker;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PageFileModelTest {
  @ParameterizedTest
  @EnumSource
  void randomMergesForksDropsAndReopeningsMatchAModelAndLeakNoPage(KeyShape shape) {
    new Run(shape, 1).steps(shape == KeyShape.LONGEST ? 40 : 120);
  }

  @Tag("soak")
  @ParameterizedTest
  @EnumSource
  void manyRandomHistoriesMatchAModel(KeyShape shape) {
    for (int seed = 2; seed < (shape == KeyShape.LONGEST ? 5 : 30); seed++) {
      new Run(shape, seed).steps(150);
    }
  }

  private static final class Run {
    private final SimulatedDisk disk = Pages.newDisk();
    private final KeyShape shape;
    private final Random random;
    private final RandomUpdates updates;
    private final Map<Checkpoint, Map<String, NavigableMap<byte[], byte[]>>> pinned =
        new TreeMap<>((a, b) -> Long.compare(a.number(), b.number()));
    private Map<String, NavigableMap<byte[], byte[]>> model = new HashMap<>();
    private PageFile pages = Pages.open(disk);

    Run(KeyShape shape, int seed) {
      this.shape = shape;
      this.random = new Random(seed);
      this.updates = new RandomUpdates(random, shape, shape.batchSize);
    }

    void steps(int count) {
      for (int i = 0; i < count; i++) {
        step();
        assertSound(pages);
        assertHolds(pages.current(), model);
        compareReads();
      }
      releasePins();
      Pages.commit(pages, update -> model.keySet().forEach(update::drop));
      assertThat(Checker.check(pages).usedPages())
          .as("headers, catalogs and shared blocks")
          .isEqualTo(5);
      pages.close();
      assertThat(disk.openHandles()).isZero();
    }

    private void step() {
      switch (random.nextInt(20)) {
        case 0 -> {
          releasePins();
          pages.close();
          pages = Pages.open(disk);
        }
        case 1 -> compact(pages);
        case 2 -> releasePins();
        case 6, 7 -> {
          NavigableSet<Integer> files = new TreeSet<>(pages.current().catalog().files().keySet());
          files.removeIf(file -> random.nextBoolean());
          if (!files.isEmpty()) {
            assertThat(Pages.relocate(pages, files).catalog().files().keySet())
                .noneMatch(files::contains);
          }
        }
        case 3, 4 -> {
          if (!pinned.containsKey(pages.current())) {
            pinned.put(pages.pin(), model);
          }
        }
        case 5 -> {
          try (Update abandoned = pages.update()) {
            updates.apply(abandoned, model);
          }
        }
        default -> Pages.commit(pages, update -> model = updates.apply(update, model));
      }
    }

    private void releasePins() {
      pinned.forEach(
          (checkpoint, maps) -> {
            assertHolds(checkpoint, maps);
            checkpoint.unpin();
          });
      pinned.clear();
    }

    private void compareReads() {
      List<String> names = new ArrayList<>(model.keySet());
      if (!names.isEmpty()) {
        String one = names.get(random.nextInt(names.size()));
        String other = names.get(random.nextInt(names.size()));
        compareLookups(tree(one), model.get(one));
        compareDiff(tree(one).diff(tree(other)), model.get(one), model.get(other));
      }
    }

    private PageTree tree(String name) {
      return pages.current().tree(name).base();
    }

    private void compareLookups(PageTree tree, NavigableMap<byte[], byte[]> map) {
      Cursor<byte[]> cursor = tree.cursor();
      for (int i = 0; i < 10; i++) {
        byte[] key = shape.key(random);
        if (random.nextBoolean() && map.floorKey(key) != null) {
          key = map.floorKey(key);
        }
        assertThat(tree.get(key)).isEqualTo(map.get(key));
        assertThat(tree.count(key, null)).isEqualTo(map.tailMap(key).size());
        assertAt(cursor.seek(key), cursor, map.ceilingKey(key));
        assertAt(cursor.seekHigher(key), cursor, map.higherKey(key));
        assertAt(cursor.seekLower(key), cursor, map.lowerKey(key));
        assertAt(cursor.seekFloor(key), cursor, map.floorKey(key));
        byte[] at = map.floorKey(key);
        for (int moves = 0; at != null && moves < 60; moves++) {
          boolean forward = random.nextInt(4) == 0;
          at = forward ? map.higherKey(at) : map.lowerKey(at);
          assertAt(forward ? cursor.next() : cursor.previous(), cursor, at);
        }
      }
    }

    private static void assertAt(boolean moved, Cursor<byte[]> cursor, byte[] expected) {
      assertThat(Arrays.equals(moved ? cursor.key() : null, expected)).isTrue();
    }

    private static void compareDiff(
        TreeDiff diff, NavigableMap<byte[], byte[]> older, NavigableMap<byte[], byte[]> newer) {
      NavigableMap<byte[], byte[]> union = new TreeMap<>(older);
      union.putAll(newer);
      for (byte[] key : union.keySet()) {
        if (!Arrays.equals(older.get(key), newer.get(key))) {
          assertThat(
                  diff.next()
                      && Arrays.equals(diff.key(), key)
                      && Arrays.equals(diff.before(), older.get(key))
                      && Arrays.equals(diff.after(), newer.get(key)))
              .isTrue();
        }
      }
      assertThat(diff.next()).isFalse();
    }
  }
}
