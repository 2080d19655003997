package io.masstree.persistence.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.PageAllocator;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.References;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeBuilder;
import io.masstree.persistence.tree.TreeMerge;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The next checkpoint in the making, used by one thread at a time. Calls take effect in order, and
 * all together at {@link #commit}. They write only to free pages, so closing without a commit
 * leaves the store as it was.
 */
public final class Update implements AutoCloseable {
  private enum State {
    READY,
    /** In a merge or another step. A step that fails never leaves this state. */
    BUSY,
    COMMITTED,
    CLOSED
  }

  private final PageWriter writer;
  private final Checkpoint base;
  private final DiskFile file;
  private final long originalLength;
  private final SpaceMap space;
  private final PageAllocator allocator;
  private final BlockWriter blocks;
  private final References references;
  private final SortedMap<String, MapEntry> maps;
  private long nextMapId;
  private State state = State.READY;
  private @Nullable TreeMerge lastMerge;

  Update(PageWriter writer, Checkpoint base, SpaceMap space, PageAllocator allocator) {
    this.writer = writer;
    this.base = base;
    this.file = base.blocks().file();
    this.originalLength = file.size();
    this.space = space;
    this.allocator = allocator;
    this.blocks = new BlockWriter(file, allocator, base.number() + 1);
    this.references = new References(space, base.nodes());
    this.maps = new TreeMap<>(base.catalog().maps());
    this.nextMapId = base.catalog().nextMapId();
  }

  /** Returns whether there is a map of this name. */
  public boolean contains(String name) {
    return maps.containsKey(name);
  }

  /** Returns a map's entries after the merges so far. Read it only until the update ends. */
  public PageTree tree(String name) {
    return new PageTree(base.nodes(), existing(name).root());
  }

  /** Adds an empty map. */
  public void create(String name, MapSettings settings) {
    checkNew(name);
    long id = nextMapId++;
    maps.put(name, new MapEntry(id, id, 0, blocks.checkpoint(), settings, null));
  }

  /** Replaces a map's settings. */
  public void configure(String name, MapSettings settings) {
    checkReady();
    maps.put(name, existing(name).with(settings));
  }

  /** Adds a map that shares all its pages with another. */
  public void fork(String from, String to, MapSettings settings) {
    checkNew(to);
    MapEntry parent = existing(from);
    Subtree root = parent.root();
    if (root != null) {
      space.retain(root.block());
    }
    long id = nextMapId++;
    maps.put(
        to, new MapEntry(id, parent.family(), parent.id(), blocks.checkpoint(), settings, root));
  }

  /** Removes a map, and frees the pages that no other map shares. */
  public void drop(String name) {
    checkReady();
    Subtree root = existing(name).root();
    state = State.BUSY;
    if (root != null) {
      references.drop(root);
    }
    maps.remove(name);
    state = State.READY;
  }

  /** Starts to change a map's entries. The merge must finish before any other change. */
  public TreeMerge merge(String name) {
    checkReady();
    MapEntry map = existing(name);
    state = State.BUSY;
    TreeBuilder builder = new TreeBuilder(map, blocks, space);
    lastMerge = new TreeMerge(tree(name), builder, references, root -> finishMerge(name, root));
    return lastMerge;
  }

  private PageTree finishMerge(String name, @Nullable Subtree root) {
    blocks.flush();
    maps.put(name, existing(name).withRoot(root));
    state = State.READY;
    return tree(name);
  }

  /**
   * Makes the changes durable and current, and ends the update. If this fails while syncing, the
   * disk holds either checkpoint, and the file refuses updates until it is reopened.
   *
   * @param logPosition how much of the log the new checkpoint covers
   */
  public Checkpoint commit(long logPosition) {
    checkReady();
    state = State.BUSY;
    Catalog catalog = new Catalog(base.header().storeId(), logPosition, nextMapId, maps);
    Header header = Header.describe(catalog, space, blocks);
    if (originalLength > allocator.fileLength()) {
      file.truncate(allocator.fileLength());
    }
    Checkpoint committed =
        writer.commit(header, catalog, space, references.released(), blocks.bytesWritten());
    state = State.COMMITTED;
    writer.endUpdate();
    return committed;
  }

  /** Abandons the update, unless it has been committed. */
  @Override
  public void close() {
    if (state == State.COMMITTED || state == State.CLOSED) {
      return;
    }
    state = State.CLOSED;
    if (lastMerge != null) {
      lastMerge.abandon();
    }
    try {
      writer.abort(file, originalLength);
    } finally {
      writer.endUpdate();
    }
  }

  private MapEntry existing(String name) {
    MapEntry map = maps.get(name);
    if (map == null) {
      throw new IllegalArgumentException("there is no map named " + name);
    }
    return map;
  }

  private void checkNew(String name) {
    checkReady();
    if (contains(name)) {
      throw new IllegalArgumentException("there is already a map named " + name);
    }
    if (!UTF_8.newEncoder().canEncode(name)) {
      throw new IllegalArgumentException("a map's name must be valid Unicode");
    }
  }

  private void checkReady() {
    if (state != State.READY) {
      throw new IllegalStateException(
          state == State.BUSY
              ? "a step of the update is unfinished or has failed"
              : "the update has ended");
    }
  }
}
