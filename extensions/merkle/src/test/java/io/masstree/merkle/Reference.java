package io.masstree.merkle;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The root, straight from its definition. It shares no code with the trie. */
final class Reference {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Item(byte[] path, byte[] value) {}

  private Reference() {}

  static Root root(Map<byte[], byte[]> entries) {
    return root(entries, Reference::sha256);
  }

  static Root root(Map<byte[], byte[]> entries, UnaryOperator<byte[]> pathOf) {
    List<Item> items =
        entries.entrySet().stream()
            .map(entry -> new Item(pathOf.apply(entry.getKey()), entry.getValue()))
            .toList();
    return Root.of(hash(items, 0));
  }

  private static byte[] hash(List<Item> items, int depth) {
    if (items.isEmpty()) {
      return new byte[32];
    }
    if (items.size() == 1) {
      byte[] leaf = sha256(concat(items.get(0).path, sha256(items.get(0).value)));
      leaf[0] |= (byte) 0x80;
      return leaf;
    }
    byte[] branch = sha256(concat(half(items, depth, 0), half(items, depth, 1)));
    branch[0] &= 0x7F;
    return branch;
  }

  private static byte[] half(List<Item> items, int depth, int bit) {
    return hash(
        items.stream()
            .filter(item -> ((item.path[depth / 8] >> (7 - depth % 8)) & 1) == bit)
            .toList(),
        depth + 1);
  }

  static byte[] concat(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  static byte[] sha256(byte[] input) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(input);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
