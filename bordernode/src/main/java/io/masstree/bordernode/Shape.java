package io.masstree.bordernode;

/**
 * How large nodes get. Tests use narrow shapes, so that a few keys make a deep tree.
 *
 * @param width the entries or children at which a node is split. A border node may exceed it a
 *     little, because the entries of one slice always stay together.
 * @param suffixesPerSlice the keys that may share a slice before they move to a layer of their own
 */
public record Shape(int width, int suffixesPerSlice) {
  /** The shape of every tree that users make. */
  public static final Shape TUNED = new Shape(128, 32);

  static final int MAX_WIDTH = 128;

  /** Checks the bounds that keep a node's suffixes addressable. */
  public Shape {
    if (width < 3 || width > MAX_WIDTH || suffixesPerSlice < 1 || suffixesPerSlice > 48) {
      throw new IllegalArgumentException(
          "no such shape: width " + width + ", suffixes per slice " + suffixesPerSlice);
    }
  }

  /** Returns whether a node this small should be merged with a sibling. */
  public boolean isSparse(int count) {
    return count <= Math.max(1, width / 4);
  }

  /** Returns whether a merged node this large leaves enough room not to be split again soon. */
  public boolean isRoomy(int count) {
    return count <= width - width / 4;
  }

  /** Returns whether a tree of this size is searched so quickly that hints would not pay. */
  public boolean isSmallTree(long size) {
    return size <= width * width / 64;
  }

  /** Returns whether a layer this small should return to its parent as suffixes. */
  public boolean isFoldable(int count) {
    return count <= Math.max(1, suffixesPerSlice / 2);
  }
}
