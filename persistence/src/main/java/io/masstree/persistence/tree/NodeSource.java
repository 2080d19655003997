package io.masstree.persistence.tree;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The nodes and values of one checkpoint, read through the cache. */
public final class NodeSource {
  /** The source of the trees that have no nodes. */
  public static final NodeSource NONE =
      new NodeSource(new BlockReader(Path.of(""), number -> null), new NodeCache(0), () -> false);

  /** More than a writer holds back, and little enough to stay with the keys that earned it. */
  private static final int MAX_BYTES_VISITED = 32 * PageTree.LEAF_SIZE;

  private final BlockReader blocks;
  private final NodeCache cache;
  private final BooleanSupplier hasExpired;

  /** The cached leaves that a writer has visited and not yet written again. Only a hint. */
  private int cachedBytesVisited;

  /** Makes a source whose files may be closed once it has expired. */
  public NodeSource(BlockReader blocks, NodeCache cache, BooleanSupplier hasExpired) {
    this.blocks = blocks;
    this.cache = cache;
    this.hasExpired = hasExpired;
  }

  public BlockReader blocks() {
    return blocks;
  }

  /** Returns a node that a lookup needs, and may need again. */
  PageNode lookUp(Subtree subtree) {
    PageNode node = cached(subtree);
    if (node == null) {
      node = read(subtree);
      cache.add(node);
    }
    return node;
  }

  /** Returns a node that a scan passes. A leaf then displaces nothing. */
  PageNode pass(Subtree subtree) {
    if (subtree.level() > 0) {
      return lookUp(subtree);
    }
    PageNode node = cached(subtree);
    if (node == null) {
      node = read(subtree);
      cache.addIfRoom(node);
    }
    return node;
  }

  /** Returns a node that a merge or a diff needs once. A leaf is then not kept at all. */
  public PageNode visit(Subtree subtree) {
    PageNode node = subtree.level() > 0 ? lookUp(subtree) : cached(subtree);
    if (node != null && node.isLeaf()) {
      cachedBytesVisited = Math.min(cachedBytesVisited + node.bytes.length, MAX_BYTES_VISITED);
    }
    return (node != null ? node : read(subtree)).verified(blocks);
  }

  /**
   * Caches a leaf that was just written from cached ones, if there is room. Otherwise each merge
   * would leave the readers of a warm map with a cold one.
   */
  void wroteLeaf(BlockRef block, byte[] body, int length) {
    if (cachedBytesVisited > 0) {
      cachedBytesVisited -= length;
      cache.addIfRoom(PageNode.written(block, body, length));
    }
  }

  /** Returns an empty {@link TreeFilter} that the cache can hold, or null. */
  long @Nullable [] newTreeFilter(long keys) {
    return TreeFilter.forKeys(keys, cache.capacityForLookups());
  }

  /** Caches the root of a tree that was just written, with the filter of all its keys. */
  void wroteTree(Subtree root, long[] treeFilter) {
    PageNode node = read(root);
    node.treeFilter = treeFilter;
    cache.add(node);
  }

  /** Frees the room of a node that the newest checkpoint does not reach. */
  void forget(BlockRef block) {
    cache.remove(block.address());
  }

  /** Returns a copy of the value of a leaf's entry. */
  public byte[] value(EntryReader entry) {
    if (!entry.hasLargeValue()) {
      int at = entry.valueAt();
      return Arrays.copyOfRange(entry.bytes(), at, at + entry.valueLength());
    }
    try {
      return blocks.value(entry.largeValue());
    } catch (StoreDamagedException | IllegalStateException e) {
      throw explain(e);
    }
  }

  /** Returns a source of copies of an entry's value, which outlasts the checkpoint. */
  public Supplier<byte[]> deferredValue(EntryReader entry) {
    if (!entry.hasLargeValue()) {
      byte[] bytes = entry.bytes();
      int from = entry.valueAt();
      int to = from + entry.valueLength();
      return () -> Arrays.copyOfRange(bytes, from, to);
    }
    try {
      Supplier<byte[]> value = blocks.deferred(entry.largeValue());
      if (hasExpired.getAsBoolean()) {
        // The page file stays open, so only this shows that the loan may have come too late.
        throw new IllegalStateException("the value's pages may have been freed");
      }
      return value;
    } catch (StoreDamagedException | IllegalStateException e) {
      throw explain(e);
    }
  }

  /** A node that came through another parent may not be what this one says: reading reports it. */
  private @Nullable PageNode cached(Subtree subtree) {
    PageNode node = cache.get(subtree.block());
    return node != null && node.matches(subtree) ? node : null;
  }

  private PageNode read(Subtree subtree) {
    try {
      return PageNode.read(blocks, subtree);
    } catch (StoreDamagedException | IllegalStateException e) {
      throw explain(e);
    }
  }

  private RuntimeException explain(RuntimeException failure) {
    return hasExpired.getAsBoolean() ? new CheckpointExpiredException(failure) : failure;
  }
}
