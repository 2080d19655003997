package io.masstree.persistence.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OwnerTest {
  @TempDir Path directory;

  @Test
  void aNoteReadsBackWholeOrNotAtAll() {
    Owner owner = Owner.thisProcess("a file");
    byte[] note = owner.encode();

    assertThat(Owner.decode(note)).isEqualTo(owner);
    for (int length = 0; length < note.length; length++) {
      assertThat(Owner.decode(Arrays.copyOf(note, length))).isNull();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyTheVeryProcessThatHasTheVeryFileOpenIsStillWriting() throws IOException {
    Path path = directory.resolve("lock");
    Process process = new ProcessBuilder("cat").redirectOutput(path.toFile()).start();
    try {
      Object file = Disk.real().identity(path);
      Object copy = Disk.real().identity(Files.copy(path, directory.resolve("copy")));
      String started = Processes.started(process.pid());
      Owner owner = new Owner(process.pid(), 0, started, file.toString());
      Owner earlierWithSameId = new Owner(process.pid(), 0, started + "0", file.toString());

      assertThat(owner.isStillWriting(file)).isTrue();
      assertThat(owner.isStillWriting(copy)).isFalse();
      assertThat(earlierWithSameId.isStillWriting(file)).isFalse();
      process.destroyForcibly().onExit().join();
      assertThat(owner.isStillWriting(file)).isFalse();
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  @Timeout(120)
  @EnabledOnOs(OS.LINUX)
  void aProcessThatHasEndedButWasNotWaitedForDoesNotRun() throws Exception {
    // The shell becomes a program that never collects its child.
    Process parent = new ProcessBuilder("sh", "-c", "sleep 0.2 & echo $!; exec cat").start();
    try {
      long zombie = Long.parseLong(parent.inputReader().readLine());
      while (Processes.started(zombie) != null) {
        Thread.sleep(10);
      }

      assertThat(ProcessHandle.of(zombie)).as("still listed").isPresent();
    } finally {
      parent.destroyForcibly();
    }
  }
}
