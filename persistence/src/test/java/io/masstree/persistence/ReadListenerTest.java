package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Upkeep reads all of a store, which a listener can follow. */
class ReadListenerTest {
  private static final int ENTRIES = 1000;
  private static final int VALUE_BYTES = 500;
  private static final StoreOptions PAGED =
      StoreOptions.builder().mode(StoreOptions.Mode.PAGED).build();

  private final AtomicLong read = new AtomicLong();

  @TempDir Path directory;
  @TempDir Path target;

  @BeforeEach
  void fill() {
    Random random = new Random(1);
    try (Store store = Store.open(directory);
        BulkLoader loader = store.bulkLoader("map")) {
      for (int i = 0; i < ENTRIES; i++) {
        byte[] value = new byte[VALUE_BYTES];
        random.nextBytes(value);
        loader.add(new byte[] {(byte) (i >> 8), (byte) i}, value);
      }
      loader.commit();
    }
  }

  @Test
  void aCheckAndARepairReportAllThatTheyRead() {
    assertThat(Store.check(directory, read::addAndGet).entries()).isEqualTo(ENTRIES);
    assertThat(read.getAndSet(0)).isGreaterThan(ENTRIES * VALUE_BYTES);

    assertThat(Store.repair(directory, target, read::addAndGet).entries()).isEqualTo(ENTRIES);
    assertThat(read.get()).isGreaterThan(ENTRIES * VALUE_BYTES);
  }

  @Test
  void anOpenStoreReportsItsBackupAndKeepsItsLock() {
    try (Store store = Store.open(directory, PAGED, read::addAndGet)) {
      assertThat(read.get()).isLessThan(ENTRIES * VALUE_BYTES / 2);

      store.backup(target);

      assertThat(read.get()).isGreaterThan(ENTRIES * VALUE_BYTES);
      assertThatThrownBy(() -> Store.open(directory, PAGED, read::addAndGet))
          .isInstanceOf(StoreLockedException.class);
    }
  }
}
