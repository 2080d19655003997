package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.entries;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.tree;
import static io.masstree.persistence.page.Pages.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.tree.CheckpointExpiredException;
import io.masstree.persistence.tree.PageTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NodeCacheTest {
  private static final int KEYS = 60_000;
  private static final long CAPACITY = 50L * Block.PAGE_SIZE;

  private final SimulatedDisk disk = newDisk();
  private final PageFile pages = Pages.open(disk, DIRECTORY, CAPACITY);
  private final PageTree tree = tree(fill(pages, KEYS, 0));

  @Test
  void aScanDisplacesNothing() {
    Runnable lookUps = () -> IntStream.range(0, 10).forEach(i -> tree.get(key(i * 6000)));
    lookUps.run();
    assertThat(entries(tree)).hasSize(KEYS);
    long before = disk.bytesRead();
    lookUps.run();
    assertThat(disk.bytesRead()).isEqualTo(before);
  }

  @Test
  void interiorNodesStaySoThatALookupReadsAtMostItsLeaf() {
    IntStream.range(0, KEYS / 100).forEach(i -> tree.get(key(i * 100)));
    for (int i = 0; i < KEYS; i += 100) {
      long before = disk.bytesRead();
      assertThat(tree.get(key(i))).isEqualTo(value(i, 0));
      assertThat(disk.bytesRead() - before).isLessThanOrEqualTo(PageTree.LEAF_SIZE + 200);
      assertThat(pages.cachedBytes()).isLessThanOrEqualTo(CAPACITY);
    }
  }

  @Test
  void readersGetRightAnswersWhileCheckpointsReuseTheirPages() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(3);
    AtomicBoolean done = new AtomicBoolean();
    try {
      List<Future<?>> readers = new ArrayList<>();
      for (int seed = 0; seed < 3; seed++) {
        Random random = new Random(seed);
        readers.add(threads.submit(() -> readUntil(done, random)));
      }
      for (int version = 1; version < 40; version++) {
        fill(pages, 5000, version);
      }
      done.set(true);
      for (Future<?> reader : readers) {
        reader.get();
      }
    } finally {
      done.set(true);
      threads.shutdown();
    }
  }

  private void readUntil(AtomicBoolean done, Random random) {
    do {
      Checkpoint checkpoint = pages.current();
      int number = random.nextInt(5000);
      try {
        assertThat(tree(checkpoint).get(key(number)))
            .isEqualTo(value(number, (int) checkpoint.logPosition() - 1));
      } catch (CheckpointExpiredException e) {
        assertThat(checkpoint.tryPin()).isFalse();
      }
    } while (!done.get());
  }
}
