package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The crash tests prove only as much as this disk can go wrong. */
class SimulatedDiskTest {
  private static final Path ROOT = Path.of("/");
  private static final Path FILE = Path.of("/file");

  private final SimulatedDisk disk = new SimulatedDisk();
  private final DiskFile file = disk.open(FILE, Disk.Mode.CREATE);

  @Test
  void aPowerLossDropsReordersAndTearsOnlyUnsyncedWrites() {
    disk.syncDirectory(ROOT);
    file.write(0, twoSectors('a'));
    file.sync();
    file.write(0, twoSectors('b'));
    file.write(0, twoSectors('c'));
    assertThat(outcomes(SimulatedDiskTest::sectors))
        .containsOnly("aa", "ab", "ac", "ba", "bb", "bc", "ca", "cb", "cc");
    assertThat(sectors(disk.afterKill())).isEqualTo("cc");
    file.sync();
    assertThat(outcomes(SimulatedDiskTest::sectors)).containsOnly("cc");
  }

  @Test
  void aPowerLossUndoesNamesUntilTheirDirectoryIsSynced() {
    file.sync();
    assertThat(listings()).containsOnly("[]", "[file]");
    disk.syncDirectory(ROOT);
    disk.rename(FILE, Path.of("/other"));
    assertThat(listings()).containsOnly("[file]", "[other]");
    disk.syncDirectory(ROOT);
    disk.delete(Path.of("/other"));
    assertThat(listings()).containsOnly("[]", "[other]");
  }

  @Test
  void aFullDiskWritesWhatFits() {
    disk.setCapacity(100);
    assertThatThrownBy(() -> file.write(0, new byte[101])).hasMessageContaining("No space left");
    assertThat(file.size()).isEqualTo(100);
  }

  private Set<String> listings() {
    return outcomes(crashed -> crashed.list(ROOT).toString());
  }

  private Set<String> outcomes(Function<SimulatedDisk, String> describe) {
    Random random = new Random(1);
    Set<String> outcomes = new HashSet<>();
    for (int i = 0; i < 2000; i++) {
      outcomes.add(describe.apply(disk.afterPowerLoss(random)));
    }
    return outcomes;
  }

  private static String sectors(SimulatedDisk crashed) {
    byte[] bytes = crashed.contents(FILE);
    return new String(new byte[] {bytes[0], bytes[DiskFile.SECTOR_SIZE]}, US_ASCII);
  }

  private static byte[] twoSectors(char letter) {
    return String.valueOf(letter).repeat(2 * DiskFile.SECTOR_SIZE).getBytes(US_ASCII);
  }
}
