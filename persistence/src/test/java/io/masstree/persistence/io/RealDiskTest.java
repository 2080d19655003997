package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RealDiskTest {
  private final Disk disk = Disk.real();

  @TempDir Path directory;

  /** Says for each number on its input whether it can take that lock alone. */
  static final class Rival {
    public static void main(String[] arguments) throws IOException {
      BufferedReader numbers = new BufferedReader(new InputStreamReader(System.in, UTF_8));
      for (String line = numbers.readLine(); line != null; line = numbers.readLine()) {
        boolean free;
        try (LockFile locks = Disk.real().openLockFile(Path.of(arguments[0]), true)) {
          free = locks.tryExclusive(Long.parseLong(line)) != null;
        }
        System.out.println(free ? "free" : "held");
      }
    }
  }

  @Test
  void anInterruptedThreadCompletesItsCallsClosesNothingAndKeepsItsFlag() {
    byte[] written = new byte[1 << 20];
    new Random(1).nextBytes(written);
    byte[] read = new byte[written.length];
    Thread.currentThread().interrupt();
    try (DiskFile file = disk.open(directory.resolve("file"), Disk.Mode.CREATE);
        LockFile locks = disk.openLockFile(directory.resolve("lock"), true)) {
      file.write(7, written);
      file.sync();
      file.truncate(file.size());
      file.readFully(7, read, 0, read.length);
      disk.syncDirectory(directory);
      assertThat(locks.tryExclusive(0)).isNotNull();
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
    assertThat(Arrays.equals(read, written)).isTrue();
  }

  @Test
  void aRefusedSecondOpenReleasesNoLockEvenThroughASymbolicLink() throws IOException {
    Path store = Files.createDirectory(directory.resolve("store"));
    Path link = Files.createSymbolicLink(directory.resolve("link"), store);
    try (ChildProcess rival = ChildProcess.start(Rival.class, store.resolve("lock"))) {
      try (LockFile first = disk.openLockFile(store.resolve("lock"), true)) {
        assertThat(first.tryExclusive(0)).isNotNull();
        for (Path path : List.of(store, link)) {
          try (LockFile second = disk.openLockFile(path.resolve("lock"), true);
              LockFile reader = disk.openLockFile(path.resolve("lock"), false)) {
            assertThat(second.tryExclusive(0)).isNull();
            assertThat(reader.tryShared(0)).isNull();
          }
        }
        assertThat(rival.ask("0")).isEqualTo("held");
      }
      assertThat(rival.ask("0")).isEqualTo("free");
    }
  }

  @Test
  void aSharedLockLastsUntilItsLastHolderLetsGo() {
    Path path = directory.resolve("lock");
    try (LockFile writer = disk.openLockFile(path, true);
        LockFile reader = disk.openLockFile(path, false)) {
      LockFile.Lock one = reader.tryShared(5);
      LockFile.Lock other = reader.tryShared(5);
      one.release();
      one.release();
      assertThat(writer.isAnyHeld(0, 6)).isTrue();
      assertThat(writer.isAnyHeld(0, 5)).isFalse();
      other.release();
      assertThat(writer.isAnyHeld(0, 6)).isFalse();
    }
  }

  @Test
  void failuresNameTheFileAndTheReason() {
    Path path = directory.resolve("file");
    assertThatThrownBy(() -> disk.open(path, Disk.Mode.READ))
        .isInstanceOf(StoreException.class)
        .hasMessage("cannot open " + path + ": No such file or directory");
    DiskFile file = disk.open(path, Disk.Mode.CREATE);
    assertThatThrownBy(() -> disk.createDirectories(path.resolve("below")))
        .hasMessageEndingWith(path + ": File exists");
    assertThatThrownBy(() -> file.readFully(3, new byte[1], 0, 1))
        .hasMessage(path + " is damaged at offset 3: the file ends too early");
    file.close();
    assertThatIllegalStateException().isThrownBy(() -> file.read(0, new byte[1], 0, 1));
  }

  @Test
  void aPathThatCannotBeExaminedDoesNotPassForAbsent() throws IOException {
    Path loop = Files.createSymbolicLink(directory.resolve("loop"), Path.of("loop"));
    Path file = Files.createFile(directory.resolve("file"));

    assertThatThrownBy(() -> disk.exists(loop))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining("cannot examine " + loop);
    assertThatThrownBy(() -> disk.isDirectory(loop.resolve("store")))
        .isInstanceOf(StoreException.class);
    assertThat(disk.exists(directory.resolve("absent/too"))).isFalse();
    assertThat(disk.exists(file.resolve("below/it"))).isFalse();
  }
}
