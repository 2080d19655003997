package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store clears its own leftovers away, and nothing else. */
class ForeignFilesTest {
  private static final String PRECIOUS = "precious, and none of the store's";

  @TempDir Path directory;

  @Test
  void aTemporaryDirectoryThatIsSharedLosesOnlyTheFilesOfLoads() throws IOException {
    Path home = directory.resolve("store");
    Path shared = Files.createDirectory(directory.resolve("scratch"));
    Files.writeString(shared.resolve("load-notes.txt"), PRECIOUS);
    Files.writeString(Files.createDirectory(shared.resolve("work")).resolve("draft"), PRECIOUS);
    Files.createFile(shared.resolve("load-7"));
    Store.open(home).close();
    Path link = Files.createSymbolicLink(home.resolve("tmp"), shared);

    Store.open(home).close();

    assertThat(Disk.real().list(shared)).containsExactly("load-notes.txt", "work");
    assertThat(link).isSymbolicLink();
  }

  @Test
  void aFileThatOnlyHasTheNameOfAnUnfinishedPageFileIsKept() throws IOException {
    Path file = Files.writeString(directory.resolve("pages.new"), PRECIOUS);

    assertThatThrownBy(() -> Store.open(directory).close())
        .isInstanceOf(StoreMissingException.class)
        .hasMessageContaining("pages.new");
    assertThat(Disk.real().list(directory)).containsExactly("pages.new");
    assertThat(file).hasContent(PRECIOUS);
  }
}
