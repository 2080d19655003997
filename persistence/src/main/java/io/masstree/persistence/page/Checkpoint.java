package io.masstree.persistence.page;

import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.tree.NodeCache;
import io.masstree.persistence.tree.NodeSource;
import java.nio.file.Path;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The maps of a store at one moment. It never changes, and is thread-safe.
 *
 * <p>A checkpoint expires once it is neither current nor pinned, and its pages may then be reused.
 * Reading it after that gives the right answer or {@link CheckpointExpiredException}.
 */
public final class Checkpoint {
  private final Header header;
  private final Catalog catalog;
  private final BlockReader blocks;
  private final Consumer<Checkpoint> onExpiry;
  private final SortedMap<String, StoredMap> maps = new TreeMap<>();
  private final NodeSource nodes;

  /** Being current counts as one. */
  private final AtomicInteger pins = new AtomicInteger(1);

  Checkpoint(
      Header header,
      Catalog catalog,
      BlockReader blocks,
      NodeCache cache,
      Consumer<Checkpoint> onExpiry) {
    this.header = header;
    this.catalog = catalog;
    this.blocks = blocks;
    this.onExpiry = onExpiry;
    this.nodes = new NodeSource(blocks, cache, pins);
    catalog.maps().forEach((name, map) -> maps.put(name, new StoredMap(name, map, nodes)));
  }

  /** Returns a number that grows by one with each checkpoint, from 1. */
  public long number() {
    return header.checkpoint();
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

  /**
   * Durably writes this checkpoint, which must be pinned, as the page file of an existing
   * directory. The copy has full pages and none free, and its maps share what they share here.
   */
  public void copyTo(Disk disk, Path directory) {
    NewPageFile.create(disk, directory, number(), this::copyInto);
  }

  Catalog copyInto(BlockWriter target, SpaceMap space) {
    return new TreeCopier(blocks, target, space, TreeCopier.FAIL).copy(catalog);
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

  NodeSource nodes() {
    return nodes;
  }
}
