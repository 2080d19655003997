package io.masstree.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import java.util.ArrayList;
import java.util.List;

/** Fixtures that write keys as Latin-1 text, one char to a byte. */
final class Views {
  private Views() {}

  static byte[] key(String text) {
    return text.getBytes(ISO_8859_1);
  }

  static String text(byte[] key) {
    return new String(key, ISO_8859_1);
  }

  /** Returns a tree in which each key has its own text as its value. */
  static Masstree<String> treeOf(String... keys) {
    Masstree<String> tree = Masstree.create();
    for (String key : keys) {
      tree.put(key(key), key);
    }
    return tree;
  }

  static List<String> keysOf(OrderedMap<?> map) {
    List<String> keys = new ArrayList<>();
    Cursor<?> cursor = map.cursor();
    while (cursor.next()) {
      keys.add(text(cursor.key()));
    }
    return keys;
  }
}
