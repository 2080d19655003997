package io.masstree.merkle;

import io.masstree.merkle.trie.Hasher;
import io.masstree.merkle.trie.Node;
import io.masstree.merkle.trie.NodeReader;
import io.masstree.merkle.trie.NodeWriter;
import java.nio.ByteBuffer;

/**
 * The record that every commit replaces.
 *
 * @param commits how many there have been, so that a head differs from every earlier one
 * @param top the whole trie: empty, a leaf, or a stub for the first page
 */
record Head(long commits, long entries, long pages, Node top) {
  static final Head EMPTY = new Head(0, 0, 0, Node.EMPTY);

  private static final int COUNTS_LENGTH = 3 * Long.BYTES;

  /** Throws {@link IllegalArgumentException} if the bytes are no head. */
  static Head decode(Hasher hasher, byte[] bytes) {
    Node top = NodeReader.trie(hasher, bytes, COUNTS_LENGTH);
    ByteBuffer counts = ByteBuffer.wrap(bytes);
    return new Head(counts.getLong(), counts.getLong(), counts.getLong(), top);
  }

  byte[] encode() {
    ByteBuffer counts = ByteBuffer.allocate(COUNTS_LENGTH);
    return NodeWriter.trie(counts.putLong(commits).putLong(entries).putLong(pages).array(), top);
  }

  long records() {
    return entries + pages + Layout.FIXED_RECORDS;
  }
}
