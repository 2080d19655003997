package io.masstree.persistence.page;

import static io.masstree.persistence.page.Pages.DIRECTORY;
import static io.masstree.persistence.page.Pages.FILE;
import static io.masstree.persistence.page.Pages.MAP;
import static io.masstree.persistence.page.Pages.assertFilled;
import static io.masstree.persistence.page.Pages.change;
import static io.masstree.persistence.page.Pages.compact;
import static io.masstree.persistence.page.Pages.entries;
import static io.masstree.persistence.page.Pages.fill;
import static io.masstree.persistence.page.Pages.key;
import static io.masstree.persistence.page.Pages.newDisk;
import static io.masstree.persistence.page.Pages.tree;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreLockedException;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.tree.CheckpointExpiredException;
import io.masstree.persistence.tree.PageTree;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageFileTest {
  private final SimulatedDisk disk = newDisk();

  @Test
  void remembersSettingsAncestryAndLogPosition() {
    MapSettings typed = new MapSettings(false, "strings", "longs");
    MapSettings frozen = new MapSettings(true, "strings", "");
    long storeId;
    try (PageFile pages = Pages.open(disk);
        Update update = pages.update()) {
      storeId = pages.storeId();
      update.create("größe", MapSettings.DEFAULT);
      update.configure("größe", typed);
      update.fork("größe", "fork", frozen);
      assertThatIllegalArgumentException().isThrownBy(() -> update.create("fork", typed));
      assertThatIllegalArgumentException().isThrownBy(() -> update.create("\uD800", typed));
      assertThatIllegalArgumentException().isThrownBy(() -> update.drop("missing"));
      update.commit(Long.MIN_VALUE);
    }
    try (PageFile pages = Pages.read(disk)) {
      StoredMap original = pages.current().map("größe");
      StoredMap fork = pages.current().map("fork");
      assertThat(pages.storeId()).isEqualTo(storeId);
      assertThat(pages.current().logPosition()).isEqualTo(Long.MIN_VALUE);
      assertThat(List.of(original.settings(), fork.settings())).containsExactly(typed, frozen);
      assertThat(List.of(fork.parentId(), fork.family())).containsOnly(original.id());
    }
  }

  @Test
  void openingReadsAsLittleOfALargeStoreAsOfASmallOne() {
    assertThat(bytesReadByOpening(100_000)).isEqualTo(bytesReadByOpening(10));
  }

  private long bytesReadByOpening(int keys) {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, keys, 0);
      change(pages, MAP, merge -> merge.removeRange(key(keys), null));
    }
    long before = disk.bytesRead();
    Pages.open(disk).close();
    Pages.read(disk).close();
    return disk.bytesRead() - before;
  }

  @Test
  void refusesASecondWriterAndLeavesNoHandle() {
    try (PageFile first = Pages.open(disk)) {
      assertThatThrownBy(() -> Pages.open(disk)).isInstanceOf(StoreLockedException.class);
      assertThatThrownBy(() -> Pages.open(disk)).hasMessageContaining("locked");
      fill(first, 10, 0);
    }
    assertThat(disk.openHandles()).isZero();
  }

  @Test
  void leavesAForeignFileAndItsDirectoryUntouched() {
    try (DiskFile file = disk.open(FILE, Disk.Mode.CREATE)) {
      file.write(0, "my own pages".getBytes(UTF_8));
    }
    long steps = disk.steps();
    assertThatThrownBy(() -> Pages.open(disk)).hasMessageContaining("not start as a Masstree");
    assertThat(disk.steps()).isEqualTo(steps);
    assertThat(disk.openHandles()).isZero();
  }

  @Test
  void readsOnAReadOnlyFileSystemEvenWithoutALockFile() {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 1000, 0);
    }
    disk.delete(DIRECTORY.resolve(StoreLocks.NAME));
    disk.setReadOnly(true);
    try (PageFile reader = Pages.read(disk)) {
      assertFilled(tree(reader.current()), 1000, 0);
      assertThatThrownBy(reader::update).isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void refusesReadsAfterClosing() {
    PageFile pages = Pages.open(disk);
    PageTree tree = tree(fill(pages, 1000, 0));
    tree.get(key(1));
    pages.close();
    assertThatIllegalStateException().isThrownBy(() -> tree.get(key(1)));
    assertThatIllegalStateException().isThrownBy(pages::update);
  }

  @Test
  void aReaderKeepsItsCheckpointAcrossWritersAndCompactionUntilItRefreshes() {
    try (PageFile pages = Pages.open(disk)) {
      fill(pages, 3000, 0);
    }
    try (PageFile reader = PageFile.openReadOnly(disk, DIRECTORY, 0)) {
      assertThat(reader.refresh()).isFalse();
      for (int version = 1; version <= 6; version++) {
        try (PageFile pages = Pages.open(disk)) {
          fill(pages, 3000, version);
          if (version == 5) {
            compact(pages);
          }
        }
      }
      assertFilled(tree(reader.current()), 3000, 0);
      assertThat(reader.refresh()).isTrue();
      assertFilled(tree(reader.current()), 3000, 6);
      assertThat(disk.openHandles()).as("the page file and one data file").isEqualTo(2);
    }
  }

  @Test
  void aCheckpointThatIsNotPinnedExpiresRatherThanLie() {
    try (PageFile pages = Pages.open(disk)) {
      Checkpoint old = fill(pages, 3000, 0);
      fill(pages, 3000, 1);
      fill(pages, 3000, 2);
      assertThat(old.tryPin()).isFalse();
      assertThatThrownBy(() -> entries(tree(old))).isInstanceOf(CheckpointExpiredException.class);
    }
  }
}
