package io.masstree.persistence.tree;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockReader;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The nodes and values of one checkpoint, read through the cache. */
public final class NodeSource {
  private final BlockReader blocks;
  private final NodeCache cache;
  private final AtomicInteger pins;

  /** Makes a source whose pages may be reused once {@code pins} is zero. */
  public NodeSource(BlockReader blocks, NodeCache cache, AtomicInteger pins) {
    this.blocks = blocks;
    this.cache = cache;
    this.pins = pins;
  }

  /** Returns a node that a lookup needs, and may need again. */
  public PageNode lookUp(Subtree subtree) {
    PageNode node = cached(subtree);
    if (node == null) {
      node = read(subtree);
      cache.add(node);
    }
    return node;
  }

  /** Returns a node that a scan passes. A leaf then displaces nothing. */
  public PageNode pass(Subtree subtree) {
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
    return verified(node != null ? node : read(subtree));
  }

  /** Returns {@code node} if all its entries are as the format says. */
  PageNode verified(PageNode node) {
    try {
      return blocks.verified(node);
    } catch (IllegalStateException e) {
      throw explain(e);
    }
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

  /** Returns {@code node} if its keys lie between the bounds that its parent gives it. */
  public PageNode within(PageNode node, byte[] low, byte @Nullable [] high) {
    return blocks.within(verified(node), low, high);
  }

  /** A node that came through another parent may not be what this one says: reading reports it. */
  private @Nullable PageNode cached(Subtree subtree) {
    PageNode node = cache.get(subtree.block());
    return node != null && node.matches(subtree) ? node : null;
  }

  private PageNode read(Subtree subtree) {
    try {
      return blocks.node(subtree);
    } catch (StoreDamagedException | IllegalStateException e) {
      throw explain(e);
    }
  }

  private RuntimeException explain(RuntimeException failure) {
    return pins.get() == 0 ? new CheckpointExpiredException(failure) : failure;
  }
}
