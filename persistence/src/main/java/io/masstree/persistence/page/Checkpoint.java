package io.masstree.persistence.page;

import io.masstree.persistence.Compression;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.stratum.StackedTree;
import io.masstree.persistence.tree.NodeCache;
import io.masstree.persistence.tree.NodeSource;
import io.masstree.persistence.tree.TreeCopier;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The maps of a store at one moment. It never changes, and is thread-safe.
 *
 * <p>A checkpoint expires once it is neither current nor pinned, and its files may then be closed.
 * Reading it after that gives the right answer or {@link CheckpointExpiredException}.
 */
public final class Checkpoint {
  private final Header header;
  private final Catalog catalog;
  private final Map<Integer, DataFile> files;
  private final BlockReader blocks;
  private final NodeSource nodes;
  private final Consumer<Checkpoint> onExpiry;
  private final SortedMap<String, StoredMap> maps = new TreeMap<>();

  /** Being current counts as one. */
  private final AtomicInteger pins = new AtomicInteger(1);

  /** Read when it is first needed, so that opening need not. */
  private volatile @Nullable SpaceMap space;

  Checkpoint(
      Path directory,
      Header header,
      Catalog catalog,
      Map<Integer, DataFile> files,
      NodeCache cache,
      Consumer<Checkpoint> onExpiry) {
    this.header = header;
    this.catalog = catalog;
    this.files = files;
    this.blocks = new BlockReader(directory, files::get);
    this.nodes = new NodeSource(blocks, cache, () -> pins.get() == 0);
    this.onExpiry = onExpiry;
    catalog.maps().forEach((name, map) -> maps.put(name, new StoredMap(name, map, nodes)));
  }

  /** Returns a number that grows by one, from 1, with each checkpoint but those of merges. */
  public long number() {
    return catalog.counters().checkpoint();
  }

  /** Returns the position given to {@link Update#commit}, or 0 in a new file. */
  public long logPosition() {
    return catalog.logPosition();
  }

  /** Returns the maps by name. */
  public SortedMap<String, StoredMap> maps() {
    return Collections.unmodifiableSortedMap(maps);
  }

  /** Returns the map of this name, or null. */
  public @Nullable StoredMap map(String name) {
    return maps.get(name);
  }

  /** Returns the entries of a map that is there. */
  public StackedTree tree(String name) {
    return Objects.requireNonNull(map(name), name).tree();
  }

  /** Keeps the checkpoint readable until {@link #unpin}, or returns false if it has expired. */
  public boolean tryPin() {
    for (int count = pins.get(); count > 0; count = pins.get()) {
      if (pins.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Gives up one pin. This is allowed after the file is closed. */
  public void unpin() {
    if (pins.decrementAndGet() == 0) {
      onExpiry.accept(this);
    }
  }

  boolean hasAllFiles() {
    return files.keySet().containsAll(catalog.files().keySet());
  }

  /** Throws {@link StoreDamagedException} if any of the data files is missing. */
  public void requireFiles() {
    for (int number : catalog.files().keySet()) {
      blocks.file(number);
    }
  }

  /**
   * Durably writes this checkpoint, which must be pinned, as the pages of an existing directory.
   * The copy has full nodes and no dead ones, and its maps share what they share here.
   */
  public void copyTo(Disk disk, Path directory, Compression compression) {
    NewPageFile.create(
        disk,
        directory,
        PageOptions.of(0, compression).fileBytesAt(catalog.liveBytes()),
        compression,
        target -> MovedTrees.copy(this, target).applyTo(catalog));
  }

  /** Returns how the trees use the files. Nobody may change it. */
  public SpaceMap space() {
    SpaceMap known = space;
    if (known == null) {
      try {
        known = header.readSpaceMap(blocks, catalog);
      } catch (StoreDamagedException damagedOrOverwritten) {
        known = Recount.of(catalog, blocks, TreeCopier.FAIL::onDamage);
      }
      space = known;
    }
    return known;
  }

  void setSpace(SpaceMap described) {
    space = described;
  }

  /** Returns whether any tree may have blocks in the page file. */
  boolean reachesPageFile() {
    return header.mayReachPageFile(catalog);
  }

  public Header header() {
    return header;
  }

  public Catalog catalog() {
    return catalog;
  }

  public BlockReader blocks() {
    return blocks;
  }

  public DiskFile pageFile() {
    return blocks.file(DataFile.PAGE_FILE).file();
  }

  Map<Integer, DataFile> files() {
    return files;
  }

  public NodeSource nodes() {
    return nodes;
  }
}
