package io.masstree.persistence.map;

import io.masstree.persistence.tree.PageTree;
import org.jspecify.annotations.Nullable;

/** The entries of a paged map as seen from one level: its pages, or an overlay on a lower level. */
interface Level {
  /** Returns a copy of the value of {@code key}, or null. */
  byte @Nullable [] get(byte[] key);

  long count(byte[] from, byte @Nullable [] to);

  Walk walk();

  /** The lowest level. */
  record Pages(PageTree tree) implements Level {
    @Override
    public byte @Nullable [] get(byte[] key) {
      return tree.get(key);
    }

    @Override
    public long count(byte[] from, byte @Nullable [] to) {
      return tree.count(from, to);
    }

    @Override
    public Walk walk() {
      return new CursorWalk(tree.cursor());
    }
  }
}
