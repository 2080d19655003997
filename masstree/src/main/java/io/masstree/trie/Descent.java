package io.masstree.trie;

import io.masstree.bordernode.BorderNode;
import io.masstree.bordernode.Node;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Versioned;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import io.masstree.cursor.InteriorNode;
import org.jspecify.annotations.Nullable;

/**
 * The search for a key that no cursor is near. It starts at a root from the {@link LayerCache} or
 * at the anchor, and keeps only the border node where it ends.
 *
 * <p>Such a search mostly waits for memory. The fewer instructions it has, the more of the next one
 * the processor runs meanwhile, which is why it records no {@link Path}.
 */
final class Descent {
  private static final Object RACED = new Object();

  private Descent() {}

  /**
   * Returns the value of {@code key}, or null.
   *
   * @param end is moved to where the search ends, like the last frame of a path
   */
  static @Nullable Object find(
      Anchor anchor, @Nullable LayerCache layerCache, byte[] key, @Nullable Frame end) {
    Node start = layerCache == null ? null : layerCache.find(key);
    while (true) {
      int version = start == null ? 0 : start.stableVersion();
      if (start == null || layerCache == null || !isUsable(layerCache, start, version, key, end)) {
        int anchorVersion = anchor.stableVersion();
        start = anchor.child(0);
        version = start.stableVersion();
        if (!anchor.isStill(anchorVersion)) {
          start = null;
          continue;
        }
      }
      Object value = findBelow(start, version, layerCache, key, end);
      if (value != RACED) {
        return value;
      }
      start = null;
    }
  }

  private static boolean isUsable(
      LayerCache layerCache, Node root, int version, byte[] key, @Nullable Frame end) {
    if (end != null) {
      // The node's arrays load while its prefix does.
      end.consume(root.prefetch());
    }
    return (!Versioned.isObsolete(version) || layerCache.confirms(root, version))
        && root.isInLayer(key);
  }

  private static @Nullable Object findBelow(
      Node start,
      int startVersion,
      @Nullable LayerCache layerCache,
      byte[] key,
      @Nullable Frame end) {
    Node node = start;
    int version = startVersion;
    long slice = Slices.at(key, node.offset);
    Node deepRoot = null;
    int deepVersion = 0;
    while (true) {
      Node child;
      if (node instanceof BorderNode leaf) {
        if (end != null) {
          end.consume(leaf.prefetch());
        }
        int index = leaf.find(key, slice);
        child = leaf.layerFor(index, key);
        if (child == null) {
          if (deepRoot != null && layerCache != null) {
            layerCache.offer(deepRoot, deepVersion);
          }
          return arrive(leaf, version, leaf.endIndex(index), end);
        }
        deepRoot = leaf.offset > 0 ? child : null;
        slice = Slices.at(key, child.offset);
      } else {
        InteriorNode interior = (InteriorNode) node;
        if (end != null) {
          end.consume(interior.prefetch());
        }
        child = interior.child(interior.indexOf(slice));
        if (child == null) {
          return RACED;
        }
      }
      // As in Frame.enter, the parent is validated after the child's version is taken.
      int childVersion = child.stableVersion();
      if (!node.isStill(version)) {
        return RACED;
      }
      deepVersion = child == deepRoot ? childVersion : deepVersion;
      node = child;
      version = childVersion;
    }
  }

  private static @Nullable Object arrive(
      BorderNode leaf, int version, int index, @Nullable Frame end) {
    if (end != null) {
      end.moveTo(leaf, version, index);
    }
    Object value = index >= 0 ? leaf.value(index) : null;
    return leaf.isStill(version) ? value : RACED;
  }
}
