package io.masstree.persistence.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeMerge;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;

/** One map in a bare page file on a simulated disk. */
final class PagesTarget implements LoadTarget, AutoCloseable {
  private static final Path DIRECTORY = Path.of("/store");
  private static final Path TEMPORARY = DIRECTORY.resolve("tmp");
  private static final String MAP = "map";

  final SimulatedDisk disk = new SimulatedDisk();
  final Semaphore mergesEnded = new Semaphore(0);
  private final PageFile pages;

  PagesTarget() {
    disk.createDirectories(TEMPORARY);
    pages = PageFile.open(disk, DIRECTORY, 1 << 20);
  }

  @Override
  public Disk disk() {
    return disk;
  }

  @Override
  public Path temporaryDirectory() {
    return TEMPORARY;
  }

  @Override
  public void merge(Writer writer) {
    try (Update update = pages.update()) {
      if (!update.contains(MAP)) {
        update.create(MAP, MapSettings.DEFAULT);
      }
      PageTree before = update.tree(MAP);
      TreeMerge merge = update.merge(MAP);
      writer.write(merge, before);
      merge.finish();
      update.commit(0);
    } finally {
      mergesEnded.release();
    }
  }

  List<String> temporaryFiles() {
    return disk.list(TEMPORARY);
  }

  /** Returns the committed entries in hexadecimal, having checked the pages. */
  Map<String, String> contents() {
    assertThat(pages.check().damage()).isEmpty();
    Map<String, String> entries = new TreeMap<>();
    StoredMap map = pages.current().map(MAP);
    if (map != null) {
      for (Cursor<byte[]> cursor = map.tree().cursor(); cursor.next(); ) {
        entries.put(Inputs.hex(cursor.key()), Inputs.hex(cursor.value()));
      }
    }
    return entries;
  }

  @Override
  public void close() {
    pages.close();
  }
}
