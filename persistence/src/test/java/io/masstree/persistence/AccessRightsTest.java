package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.masstree.persistence.io.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints and compactions replace files, which must not change who can use the store. */
@DisabledOnOs(OS.WINDOWS)
class AccessRightsTest {
  private static final int ANOTHER_USER = 54_321;

  @TempDir Path directory;

  @BeforeEach
  void createStore() {
    Store.open(directory).close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"rw-------", "rw-rw----"})
  void newFilesKeepThePermissions(String mode) throws IOException {
    Set<PosixFilePermission> permissions = PosixFilePermissions.fromString(mode);
    for (Path file : files()) {
      Files.setPosixFilePermissions(file, permissions);
    }

    replaceFiles();

    for (Path file : files()) {
      assertThat(Files.getPosixFilePermissions(file)).as("%s", file).isEqualTo(permissions);
    }
  }

  @Test
  void anAdministratorsUpkeepLeavesTheFilesToTheirOwner() throws IOException {
    assumeTrue(System.getProperty("user.name").equals("root"));
    for (Path file : files()) {
      Files.setAttribute(file, "unix:uid", ANOTHER_USER);
      Files.setAttribute(file, "unix:gid", ANOTHER_USER);
    }

    replaceFiles();

    for (Path file : files()) {
      assertThat(Files.readAttributes(file, "unix:uid,gid").values()).containsOnly(ANOTHER_USER);
    }
  }

  private void replaceFiles() {
    try (Store store = Store.open(directory)) {
      Stores.put(store.map("m"), "a", "1");
      store.compact();
    }
  }

  private List<Path> files() {
    return Disk.real().list(directory).stream().map(directory::resolve).toList();
  }
}
