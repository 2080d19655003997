package io.masstree.persistence.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Compression;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.PageOptions;
import io.masstree.persistence.page.StoredMap;
import io.masstree.persistence.page.Update;
import io.masstree.persistence.salvage.Checker;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.Scan;
import io.masstree.persistence.stratum.StackLoad;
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

  /** If false, a load into a map that has entries makes a stratum. */
  boolean mayChangeBase = true;

  private final PageFile pages;

  PagesTarget() {
    disk.createDirectories(TEMPORARY);
    pages = PageFile.open(disk, DIRECTORY, PageOptions.of(1 << 20, Compression.LZ4));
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
      Roots roots = update.map(MAP).roots();
      StackLoad load = update.draft().stacks().load(roots, update.originOf(MAP), mayChangeBase);
      writer.write(load);
      update.setRoots(MAP, load.applyTo(roots));
      update.commit(0);
    } finally {
      mergesEnded.release();
    }
  }

  void clear() {
    try (Update update = pages.update()) {
      update.setRoots(MAP, Roots.EMPTY);
      update.commit(0);
    }
  }

  List<String> temporaryFiles() {
    return disk.list(TEMPORARY);
  }

  /** Returns the committed entries in hexadecimal, having checked the pages. */
  Map<String, String> contents() {
    assertThat(Checker.check(pages).damage()).isEmpty();
    Map<String, String> entries = new TreeMap<>();
    StoredMap map = pages.current().map(MAP);
    if (map != null) {
      Scan scan = map.tree().scan();
      for (boolean more = scan.seek(null, true, true); more; more = scan.step()) {
        entries.put(Inputs.hex(scan.key()), Inputs.hex(scan.value().get()));
      }
    }
    return entries;
  }

  @Override
  public void close() {
    pages.close();
  }
}
