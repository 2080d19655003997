package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What opening accepts, what it touches, and what closing leaves. */
class DirectoryTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"notes.txt", "pages", "LOCK", "tmp", "log-1"})
  void aDirectoryThatHoldsSomethingElseIsRefusedUntouched(String name) throws IOException {
    Path file = Files.writeString(directory.resolve(name), "precious, and none of the store's");

    assertThatThrownBy(() -> Store.open(directory))
        .isInstanceOf(StoreMissingException.class)
        .hasMessageContainingAll(directory.toString(), name);
    assertThatThrownBy(() -> Store.open(file)).hasMessageContaining("not a directory");
    assertThatThrownBy(() -> Store.check(directory)).isInstanceOf(StoreMissingException.class);
    assertThat(Store.exists(directory)).isFalse();
    assertThat(Disk.real().list(directory)).containsExactly(name);
    assertThat(file).hasContent("precious, and none of the store's");
  }

  @Test
  void onlyAWriterThatMayCreateAStoreDoesSo() {
    Path nested = directory.resolve("a/b");
    StoreOptions existing = StoreOptions.builder().createIfMissing(false).build();
    for (StoreOptions options : List.of(existing, Stores.readOnly(Mode.PAGED))) {
      assertThatThrownBy(() -> Store.open(nested, options))
          .isInstanceOf(StoreMissingException.class);
    }
    assertThat(directory).isEmptyDirectory();

    Store.open(nested).close();

    assertThat(Store.exists(nested)).isTrue();
  }

  @Test
  void aRefusedSecondWriterLeavesTheLockInPlace() throws IOException {
    Path home = directory.resolve("store");
    try (Store store = Store.open(home)) {
      Path link = Files.createSymbolicLink(directory.resolve("link"), home);
      for (Path path : List.of(home, link)) {
        assertThatThrownBy(() -> Store.open(path)).isInstanceOf(StoreLockedException.class);
        Store.open(path, Stores.readOnly(Mode.PAGED)).close();
      }
      store.backup(directory.resolve("backup"));

      try (ChildProcess child = ChildProcess.start(TriesToOpen.class, home)) {
        assertThat(child.readLine()).isEqualTo("locked");
      }
    }
    Store.open(home).close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deletingTheLockFileLetsNoSecondWriterIn(boolean compacted) throws IOException {
    try (Store store = Store.open(directory)) {
      if (compacted) {
        store.compact();
      }
      Files.delete(directory.resolve("lock"));

      try (ChildProcess child = ChildProcess.start(TriesToOpen.class, directory)) {
        assertThat(child.readLine()).isEqualTo("locked");
      }
      assertThatThrownBy(() -> Store.open(directory)).isInstanceOf(StoreLockedException.class);
      put(store.map("m"), "a", "1");
    }
    assertThat(contents(Disk.real(), directory, Mode.PAGED).get("m")).hasSize(1);
  }

  /** Says whether another process holds a store. */
  public static final class TriesToOpen {
    public static void main(String[] args) {
      try {
        Store.open(Path.of(args[0])).close();
        System.out.println("opened");
      } catch (StoreLockedException e) {
        System.out.println("locked");
      }
    }

    private TriesToOpen() {}
  }

  @InBothModes
  void anInterruptedThreadCompletesItsCallsAndKeepsItsFlag(Mode mode) {
    Thread.currentThread().interrupt();
    try (Store store = Store.open(directory, StoreOptions.builder().mode(mode).build())) {
      StoreMap map = store.map("m");
      put(map, "a", "1");
      store.batch().put(map, bytes("b"), bytes("2")).commit(Durability.BUFFERED);
      store.compact();
      assertThat(get(map, "a")).isEqualTo("1");
      Stores.inParallel(2, thread -> put(map, "c", "3"));
    }
    assertThat(Thread.interrupted()).isTrue();
    assertThat(contents(Disk.real(), directory, mode).get("m")).hasSize(3);
  }

  @Test
  void closingEndsTheThreads() {
    Set<Thread> before = storeThreads();
    StoreResources own = StoreResources.withMemory(1 << 20);
    Store store = Store.open(directory, StoreOptions.builder().resources(own).build());
    store.batch().put(store.map("m"), bytes("a"), bytes("1")).commit(Durability.BUFFERED);
    assertThat(storeThreads()).hasSize(before.size() + 2);

    store.close();

    assertThat(storeThreads()).isEqualTo(before);
  }

  private static Set<Thread> storeThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("masstree-(sync|checkpoint)"))
        .collect(Collectors.toSet());
  }

  @InBothModes
  void aReaderSeesEveryCommitOfACrashedStoreOnAReadOnlyFileSystem(Mode mode) {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = Stores.open(disk, mode)) {
      put(store.map("m"), "in pages", "1");
      store.checkpoint();
      put(store.map("m"), "in the log", "2");
      SimulatedDisk crashed = disk.afterKill();
      crashed.setReadOnly(true);

      assertThat(contents(crashed, HOME, mode)).isEqualTo(contents(store));
    }
  }

  @Test
  void aWriterDeletesTheTemporaryFilesOfAKilledLoad() throws IOException {
    Store.open(directory).close();
    Path run = Files.createFile(Files.createDirectory(directory.resolve("tmp")).resolve("load-1"));

    Store.open(directory, Stores.readOnly(Mode.PAGED)).close();
    assertThat(run).exists();
    Store.open(directory).close();
    assertThat(run).doesNotExist();
  }

  @Test
  void openingAPagedStoreReadsNoLeaves() {
    SimulatedDisk disk = new SimulatedDisk();
    try (Store store = Stores.open(disk, Mode.PAGED)) {
      Stores.fill(store.map("m"), 50_000, "a value of some length");
    }
    long before = disk.bytesRead();
    try (Store store = Store.open(disk, HOME, Stores.readOnly(Mode.PAGED))) {
      assertThat(store.map("m").size()).isEqualTo(50_000);
    }
    assertThat(disk.bytesRead() - before).isLessThan(20_000).isLessThan(disk.bytesUsed() / 10);
  }
}
