package io.masstree.persistence.block;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Compression;
import io.masstree.persistence.commit.Threads;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whoever compresses a leaf, the file is the one that a writer alone would make. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LeafQueueTest {
  private static final Path HOME = Path.of("/store");
  private static final int LEAVES = 400;
  private static final int NEVER = LEAVES;

  private record Written(List<BlockRef> blocks, ByteBuffer file) {}

  private final List<byte[]> leaves = leaves();

  @ParameterizedTest
  @EnumSource(names = {"LZ4", "DEFLATE"})
  void theFileIsTheSameWheneverTheHelperStartsAndStops(Compression compression) {
    Written alone =
        written(
            compression,
            writer ->
                leaves.stream()
                    .map(leaf -> writer.write(Block.Kind.LEAF, 1, leaf, 0, leaf.length))
                    .toList());

    for (int[] help : new int[][] {{NEVER, NEVER}, {0, NEVER}, {50, 300}, {200, 100}}) {
      assertThat(written(compression, writer -> queueAll(writer, help[0], help[1])).equals(alone))
          .as("with help from leaf %s to %s", help[0], help[1])
          .isTrue();
    }
  }

  private List<BlockRef> queueAll(BlockWriter writer, int helpFrom, int helpTo) {
    LeafQueue queue = new LeafQueue(writer, 1);
    Thread helper = new Thread(queue::help);
    List<BlockRef> blocks = new ArrayList<>();
    byte[] reused = new byte[60_000];
    for (int i = 0; i < LEAVES; i++) {
      if (i == helpFrom) {
        helper.start();
      } else if (i == helpTo) {
        queue.stopHelp();
      }
      System.arraycopy(leaves.get(i), 0, reused, 0, leaves.get(i).length);
      queue.add(reused, leaves.get(i).length, blocks::add);
    }
    queue.drain();
    queue.stopHelp();
    Threads.join(helper);
    return blocks;
  }

  private static Written written(
      Compression compression, Function<BlockWriter, List<BlockRef>> work) {
    SimulatedDisk disk = new SimulatedDisk();
    disk.createDirectories(HOME);
    disk.open(HOME.resolve("pages"), Disk.Mode.CREATE).close();
    try (BlockWriter writer = new BlockWriter(disk, HOME, () -> 1, 1 << 30, compression)) {
      List<BlockRef> blocks = work.apply(writer);
      writer.finish();
      return new Written(blocks, ByteBuffer.wrap(disk.contents(HOME.resolve(DataFile.nameOf(1)))));
    }
  }

  /** Some do not compress, and a few are too long to wait in the queue. */
  private static List<byte[]> leaves() {
    Random random = new Random(1);
    List<byte[]> leaves = new ArrayList<>();
    for (int i = 0; i < LEAVES; i++) {
      byte[] leaf = new byte[i % 97 == 96 ? 60_000 : 1 + random.nextInt(4000)];
      int alphabet = i % 5 == 0 ? 256 : 3;
      for (int at = 0; at < leaf.length; at++) {
        leaf[at] = (byte) random.nextInt(alphabet);
      }
      leaves.add(leaf);
    }
    return leaves;
  }
}
