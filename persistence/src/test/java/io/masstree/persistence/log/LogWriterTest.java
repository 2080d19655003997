package io.masstree.persistence.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class LogWriterTest {
  private static final int LARGE = 500_000;

  private final LogFiles files;
  private final LogWriter log;

  LogWriterTest() {
    SimulatedDisk disk = new SimulatedDisk();
    disk.createDirectories(Path.of("/store"));
    files = new LogFiles(disk, Path.of("/store"), 1);
    files.create(LogFiles.FIRST);
    log = LogWriter.resume(files, LogFiles.FIRST, LogEnd.startOf(LogFiles.FIRST), 1);
    log.draft().add(Operation.PUT, "m", new byte[1], new byte[LARGE]);
  }

  @Test
  void aLargeBufferServesSyncedCommitsUntilTheNextCheckpoint() {
    log.acceptDraft();
    log.sync();
    assertThat(log.draft().frame()).hasSizeGreaterThan(LARGE);

    files.create(LogFiles.FIRST + 1);
    log.rotate(LogFiles.FIRST + 1);

    assertThat(log.draft().frame()).hasSizeLessThan(LARGE / 100);
  }

  @Test
  void theBackgroundSyncGivesUpALargeBufferButNoDraft() {
    log.mark();
    log.acceptDraft();
    assertThat(log.commitBytes()).isGreaterThan(LARGE);

    log.mark();

    assertThat(log.draft().frame()).hasSizeLessThan(LARGE / 100);
  }
}
