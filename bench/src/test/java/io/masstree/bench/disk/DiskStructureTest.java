package io.masstree.bench.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DiskStructureTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void everyStoreOwnsItsArraysOrdersUnsignedAndSurvivesReopening(DiskStructure structure) {
    try (DiskMap map = structure.open(directory, false)) {
      byte[] reused = new byte[1];
      for (int number = 0x7D; number <= 0x82; number++) {
        reused[0] = (byte) number;
        map.put(reused, reused);
      }
      map.settle();
    }
    try (DiskMap map = structure.open(directory, true)) {
      map.remove(one(0x80));

      assertThat(map.get(one(0x7D))).isEqualTo(one(0x7D));
      assertThat(map.get(one(0x80))).isNull();
      assertThat(map.scan(one(0x7E), 3)).containsExactly(one(0x7E), one(0x7F), one(0x81));
    }
  }

  private static byte[] one(int number) {
    return new byte[] {(byte) number};
  }
}
