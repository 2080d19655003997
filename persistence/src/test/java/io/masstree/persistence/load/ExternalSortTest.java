package io.masstree.persistence.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.load.Inputs.Order;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExternalSortTest {
  private static final int TINY = 16 << 10;
  private static final int SMALL = 2 << 20;
  private static final int AMPLE = 64 << 20;

  private final PagesTarget target = new PagesTarget();
  private final SimulatedDisk disk = target.disk;
  private final Scratch scratch = new Scratch(target);

  @ParameterizedTest
  @EnumSource(Order.class)
  void sortsStablyAtEverySmallSize(Order order) {
    for (int count = 0; count < 400; count++) {
      assertSorts(Inputs.keys(count, order, count), TINY);
    }
  }

  @ParameterizedTest
  @EnumSource(Order.class)
  void sortsStablyInMemoryInOnePassAndInMany(Order order) {
    long steps = disk.steps();
    int handles = disk.openHandles();
    assertSorts(Inputs.keys(30_000, order, 1), AMPLE);
    assertThat(disk.steps()).isEqualTo(steps);
    assertSorts(Inputs.keys(100_000, order, 2), SMALL);
    assertSorts(Inputs.keys(10_000, order, 3), TINY);
    assertThat(target.temporaryFiles()).isEmpty();
    assertThat(disk.openHandles()).isEqualTo(handles);
  }

  @Test
  void sortsTheLongestKeysAndKeysThatArePrefixesOfOneAnother() {
    List<byte[]> keys = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      keys.add(new byte[i]);
    }
    for (int i = 0; i < 100; i++) {
      byte[] longest = new byte[65_535];
      longest[longest.length - 1 - i % 3] = (byte) (i * 5);
      keys.add(longest);
    }
    Collections.shuffle(keys, new Random(1));
    assertSorts(keys, AMPLE);
    assertSorts(keys, SMALL);
  }

  @Test
  void runsThatContinueOneAnotherNeedNoMergePass() {
    long read = disk.bytesRead();
    List<byte[]> keys = Inputs.keys(20_000, Order.ASCENDING, 1);
    try (ExternalSort sort = filled(keys, TINY)) {
      sort.finish().close();
    }
    assertThat(target.temporaryFiles()).hasSizeGreaterThan(50);
    assertThat(disk.bytesRead()).isEqualTo(read);
  }

  @Test
  void aFlippedBitInARunIsReportedWithItsFile() {
    List<byte[]> keys = Inputs.keys(400, Order.ASCENDING, 1);
    for (int bit = Preamble.SIZE * 8; bit < (Preamble.SIZE + 100) * 8; bit += 3) {
      try (ExternalSort sort = filled(keys, TINY);
          EntryStream sorted = sort.finish()) {
        Path run = target.temporaryDirectory().resolve(target.temporaryFiles().get(0));
        disk.flipBit(run, bit);
        assertThatThrownBy(() -> drain(sorted))
            .isInstanceOf(StoreDamagedException.class)
            .hasMessageContaining(run.toString());
      }
      scratch.close();
    }
  }

  private void assertSorts(List<byte[]> keys, int memory) {
    List<Integer> expected =
        IntStream.range(0, keys.size())
            .boxed()
            .sorted(Comparator.comparing(keys::get, Arrays::compareUnsigned))
            .toList();
    List<Integer> actual = new ArrayList<>();
    try (ExternalSort sort = filled(keys, memory);
        EntryStream sorted = sort.finish()) {
      while (sorted.next()) {
        int index = ByteBuffer.wrap(sorted.payload).getInt(sorted.payloadOffset);
        byte[] key =
            Arrays.copyOfRange(sorted.key, sorted.keyOffset, sorted.keyOffset + sorted.keyLength);
        actual.add(Arrays.equals(key, keys.get(index)) ? index : -1);
      }
    }
    assertThat(actual).isEqualTo(expected);
  }

  private ExternalSort filled(List<byte[]> keys, int memory) {
    ExternalSort sort = new ExternalSort(scratch, memory);
    EntryStream entry = new Incoming();
    for (int i = 0; i < keys.size(); i++) {
      entry.key = keys.get(i);
      entry.keyLength = entry.key.length;
      entry.payload = Inputs.value(i);
      entry.payloadLength = entry.payload.length;
      sort.add(entry);
    }
    return sort;
  }

  private static void drain(EntryStream entries) {
    while (entries.next()) {
      assertThat(entries.payloadLength).isEqualTo(Integer.BYTES);
    }
  }
}
