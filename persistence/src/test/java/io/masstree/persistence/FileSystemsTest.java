package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.MemoryDisk;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stores that are not on the machine's file system. */
class FileSystemsTest {
  @TempDir Path directory;

  private static StoreOptions busy(Mode mode) {
    return StoreOptions.builder().mode(mode).checkpointBytes(64 << 10).build();
  }

  /** Takes a store through its log, checkpoints, a load with sorted runs, forks and compaction. */
  private static Map<String, NavigableMap<String, String>> exercise(Store store) {
    Random random = new Random(1);
    NavigableMap<String, String> model = new TreeMap<>();
    try (BulkLoader loader = store.bulkLoader("m").memoryBudget(BulkLoader.MIN_MEMORY_BUDGET)) {
      for (int i = 0; i < 15_000; i++) {
        String key = key(i * 7919 % 15_000);
        model.put(key, key.repeat(10));
        loader.add(bytes(key), bytes(key.repeat(10)));
      }
      loader.commit();
    }
    store.snapshot("m", "loaded");
    NavigableMap<String, String> loaded = new TreeMap<>(model);
    for (int i = 0; i < 1000; i++) {
      String key = key(random.nextInt(20_000));
      String value = "v".repeat(i % 100 == 0 ? 40_000 : 50);
      model.put(key, value);
      put(store.map("m"), key, value);
    }
    store.map("m").removeRange(bytes(key(100)), bytes(key(5000)));
    model.subMap(key(100), key(5000)).clear();
    store.compact();
    put(store.map("m"), "last", "");
    model.put("last", "");
    Map<String, NavigableMap<String, String>> expected = Map.of("m", model, "loaded", loaded);
    assertThat(contents(store)).isEqualTo(expected);
    return expected;
  }

  @InBothModes
  void aStoreInMemoryDoesEverythingAndItsBackupIsAnOrdinaryStore(Mode mode) {
    try (Store store = Store.inMemory(busy(mode))) {
      Object expected = exercise(store);
      store.backup(directory);

      assertThat(MemoryDisk.ROOT).doesNotExist();
      assertThat(contents(Disk.real(), directory, mode)).isEqualTo(expected);
      assertThat(Store.check(directory).damage()).isEmpty();
    }
  }

  @Test
  void storesInMemoryAreIndependentAndCloseLikeOthers() {
    Store first = Store.inMemory();
    try (Store second = Store.inMemory()) {
      put(first.map("m"), "a", "1");
      first.close();

      assertThat(entries(second.map("m"))).isEmpty();
      assertThatIllegalStateException()
          .isThrownBy(() -> first.map("m"))
          .withMessage("the store at (memory) is closed");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Store.inMemory(Stores.readOnly(Mode.PAGED)))
        .withMessageContaining("readOnly");
  }

  @InBothModes
  void jimfsHoldsAStoreWithItsReadersBackupsAndRepairs(Mode mode) throws IOException {
    Configuration flavour = mode == Mode.PAGED ? Configuration.unix() : Configuration.windows();
    try (FileSystem jimfs = Jimfs.newFileSystem(flavour)) {
      Path home = jimfs.getPath("stores", "one");
      Object expected;
      try (Store store = Store.open(home, busy(mode))) {
        expected = exercise(store);
        assertThat(contents(Disk.real(), home, mode)).isEqualTo(expected);
        assertThatExceptionOfType(StoreLockedException.class).isThrownBy(() -> Store.open(home));
        store.backup(directory);
      }
      Store.repair(directory, jimfs.getPath("repaired"));

      for (Path each : List.of(home, directory, jimfs.getPath("repaired"))) {
        assertThat(Store.check(each).damage()).isEmpty();
        try (Store store = Store.open(each, busy(mode))) {
          assertThat(contents(store)).isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void theSamePathInTwoFileSystemsIsTwoStores() throws IOException {
    try (FileSystem one = Jimfs.newFileSystem();
        FileSystem other = Jimfs.newFileSystem();
        Store first = Store.open(one.getPath("store"));
        Store second = Store.open(other.getPath("store"))) {
      put(first.map("m"), "a", "1");
      put(second.map("m"), "b", "2");

      assertThat(entries(first.map("m"))).containsOnlyKeys("a");
    }
  }

  @Test
  void aZipFileIsRefusedByNameAndLeftAsItWas() throws IOException {
    Path real = directory.resolve("real");
    Store.open(real).close();
    try (FileSystem zip =
        FileSystems.newFileSystem(directory.resolve("stores.zip"), Map.of("create", true))) {
      Path empty = Files.createDirectory(zip.getPath("empty"));
      Path copied = Files.createDirectory(zip.getPath("copied"));
      for (String name : Disk.real().list(real)) {
        Files.copy(real.resolve(name), copied.resolve(name));
      }

      for (Path path : List.of(zip.getPath("new", "store"), empty, copied)) {
        assertThatExceptionOfType(StoreException.class)
            .isThrownBy(() -> Store.open(path))
            .withMessageContaining("the file system 'jar'");
      }
      assertThatExceptionOfType(StoreException.class)
          .isThrownBy(() -> Store.open(copied, Stores.readOnly(Mode.PAGED)))
          .withMessageContaining("the file system 'jar'");
      assertThat(zip.getPath("new")).doesNotExist();
      assertThat(Disk.real().list(empty)).isEmpty();
    }
  }
}
