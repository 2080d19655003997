package io.masstree.persistence.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.Compression;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import io.masstree.persistence.io.SimulatedDisk;
import io.masstree.persistence.salvage.Checker;
import io.masstree.persistence.stratum.Rewrite;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeMerge;
import io.masstree.persistence.tree.TreeWalk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the tests of the page file have in common. */
final class Pages {
  static final Path DIRECTORY = Path.of("/store");
  static final Path FILE = DIRECTORY.resolve(PageFile.NAME);
  static final Path TARGET = Path.of("/target");
  static final long CACHE = 1 << 20;
  static final String MAP = "map";

  private Pages() {}

  static SimulatedDisk newDisk() {
    SimulatedDisk disk = new SimulatedDisk();
    disk.createDirectories(DIRECTORY);
    disk.createDirectories(TARGET);
    return disk;
  }

  static PageFile open(Disk disk) {
    return open(disk, DIRECTORY, CACHE);
  }

  /** Opens without compression, so that the sizes of blocks are those of their nodes. */
  static PageFile open(Disk disk, Path directory, long cacheBytes) {
    PageFile pages = PageFile.open(disk, directory, PageOptions.of(cacheBytes, Compression.NONE));
    try {
      pages.takeOver();
      return pages;
    } catch (RuntimeException e) {
      pages.close();
      throw e;
    }
  }

  static PageFile read(Disk disk) {
    return PageFile.openReadOnly(disk, DIRECTORY, CACHE);
  }

  static NavigableMap<byte[], byte[]> newMap() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  static byte[] key(int number) {
    return ("key/" + (1_000_000_000 + number)).getBytes(UTF_8);
  }

  static byte[] value(int number, int version) {
    return ("value " + number + " in version " + version).getBytes(UTF_8);
  }

  /** Commits one merge, creating the map if need be. */
  static Checkpoint change(PageFile pages, String map, Consumer<TreeMerge> changes) {
    return commit(
        pages,
        update -> {
          if (!update.contains(map)) {
            update.create(map, MapSettings.DEFAULT);
          }
          merge(update, map, changes);
        });
  }

  /** Merges changes into the base of a map that has no strata, and returns the new base. */
  static PageTree merge(Update update, String map, Consumer<TreeMerge> changes) {
    Subtree base = update.map(map).roots().base();
    TreeMerge merge = new TreeMerge(update.draft().trees(), base, Role.BASE, update.originOf(map));
    changes.accept(merge);
    PageTree merged = merge.finish();
    update.setRoots(map, new Roots(List.of(), merged.root()));
    return merged;
  }

  /** Copies every tree into full nodes. */
  static Checkpoint compact(PageFile pages) {
    return rewrite(pages, draft -> MovedTrees.copy(draft.base(), draft.trees()));
  }

  /** Moves the live blocks out of some files. */
  static Checkpoint relocate(PageFile pages, NavigableSet<Integer> files) {
    return rewrite(pages, draft -> MovedTrees.relocate(draft.base(), files, draft.trees()));
  }

  private static Checkpoint rewrite(PageFile pages, Function<Draft, Rewrite> job) {
    try (Update update = pages.update()) {
      assertThat(update.apply(job.apply(update.draft()))).isTrue();
      update.commit(pages.current().logPosition());
    }
    pages.freeSpace();
    return pages.current();
  }

  /** Sets the keys from 0 up to {@code count} of {@link #MAP}. */
  static Checkpoint fill(PageFile pages, int count, int version) {
    return change(
        pages,
        MAP,
        merge -> {
          for (int i = 0; i < count; i++) {
            merge.put(key(i), value(i, version));
          }
        });
  }

  static Checkpoint commit(PageFile pages, Consumer<Update> changes) {
    try (Update update = pages.update()) {
      changes.accept(update);
      update.commit(pages.current().logPosition() + 1);
    }
    pages.freeSpace();
    return pages.current();
  }

  static PageTree tree(Checkpoint checkpoint) {
    return checkpoint.tree(MAP).base();
  }

  static NavigableMap<byte[], byte[]> entries(PageTree tree) {
    NavigableMap<byte[], byte[]> entries = newMap();
    for (Cursor<byte[]> cursor = tree.cursor(); cursor.next(); ) {
      entries.put(cursor.key(), cursor.value());
    }
    return entries;
  }

  static void assertFilled(PageTree tree, int count, int version) {
    NavigableMap<byte[], byte[]> expected = newMap();
    for (int i = 0; i < count; i++) {
      expected.put(key(i), value(i, version));
    }
    assertHolds(tree, expected);
  }

  static void assertHolds(PageTree tree, NavigableMap<byte[], byte[]> expected) {
    Cursor<byte[]> cursor = tree.cursor();
    int index = 0;
    for (Map.Entry<byte[], byte[]> entry : expected.entrySet()) {
      if (!cursor.next()
          || !Arrays.equals(cursor.key(), entry.getKey())
          || !Arrays.equals(cursor.value(), entry.getValue())) {
        throw new AssertionError("entry " + index + " of " + expected.size() + " differs");
      }
      index++;
    }
    assertThat(cursor.next()).as("an entry past the last").isFalse();
    assertThat(tree.size()).isEqualTo(expected.size());
  }

  static void assertHolds(Checkpoint checkpoint, Map<String, NavigableMap<byte[], byte[]>> maps) {
    assertThat(checkpoint.maps().keySet()).isEqualTo(maps.keySet());
    maps.forEach((name, expected) -> assertHolds(checkpoint.tree(name).base(), expected));
  }

  static void assertSound(PageFile pages) {
    assertThat(Checker.check(pages).damage()).isEmpty();
  }

  /** Returns the branches of one level, in order. */
  static List<Branch> branches(PageTree tree, int level) {
    List<Branch> found = new ArrayList<>();
    for (TreeWalk walk = new TreeWalk(tree); walk.branch() != null; ) {
      if (walk.branch().subtree.level() > level) {
        walk.open();
      } else {
        found.add(walk.branch());
        walk.skip();
      }
    }
    return found;
  }

  static void damage(SimulatedDisk disk, BlockRef block) {
    disk.flipBit(pathOf(block), (block.offset() + block.length() / 2) * Byte.SIZE);
  }

  static Path pathOf(BlockRef block) {
    return DIRECTORY.resolve(DataFile.nameOf(block.file()));
  }

  /** Returns every block of a data file, live or not. */
  static List<BlockRef> blocksIn(SimulatedDisk disk, int file) {
    byte[] bytes = disk.contents(DIRECTORY.resolve(DataFile.nameOf(file)));
    List<BlockRef> blocks = new ArrayList<>();
    for (int at = Preamble.SIZE; at < bytes.length; at += blocks.get(blocks.size() - 1).length()) {
      blocks.add(Block.claim(file, bytes, at));
    }
    return blocks;
  }

  static boolean isLeaf(SimulatedDisk disk, BlockRef block) {
    return disk.contents(pathOf(block))[(int) block.offset() + Integer.BYTES] == 'L';
  }

  static void damagePage(SimulatedDisk disk, int page) {
    disk.flipBit(FILE, (Block.offsetOf(page) + 40) * Byte.SIZE);
  }

  static void overwrite(Disk disk, Path path, long position, byte[] bytes) {
    try (DiskFile file = disk.open(path, Disk.Mode.WRITE)) {
      file.write(position, bytes);
    }
  }
}
