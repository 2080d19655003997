package io.masstree.bordernode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;

/** Border nodes whose keys are Latin-1 strings, each its own value. */
final class Leaves {
  static final Shape SHAPE = new Shape(16, 4);

  private Leaves() {}

  static byte[] bytes(String key) {
    return key.getBytes(ISO_8859_1);
  }

  static long sliceOf(String key) {
    return Slices.at(bytes(key), 0);
  }

  static BorderNode leafOf(String... keys) {
    BorderNode leaf = BorderNode.empty(new Generation(), Keys.EMPTY, Slices.MIN, Slices.MAX);
    for (String key : keys) {
      insert(leaf, key);
    }
    return leaf;
  }

  static int find(BorderNode leaf, String key) {
    return leaf.find(bytes(key), Slices.at(bytes(key), leaf.offset));
  }

  /** Inserts a key that is absent, and in the range of no linked layer. */
  static void insert(BorderNode leaf, String key) {
    int found = find(leaf, key);
    leaf.insert(leaf.rank(bytes(key), found < 0 ? ~found : found), bytes(key), key, SHAPE);
  }

  /** Checks a node and the layers below it, and returns their keys in order. */
  static List<String> keysOf(BorderNode leaf) {
    assertThat(BorderNodeChecker.faultOf(leaf)).isNull();
    List<String> keys = new ArrayList<>();
    for (int i = 0; i < leaf.count(); i++) {
      if (leaf.child(i) instanceof BorderNode layer) {
        keys.addAll(keysOf(layer));
      } else {
        String key = new String(leaf.key(i), ISO_8859_1);
        assertThat(leaf.value(i)).isEqualTo(key);
        assertThat(find(leaf, key)).isEqualTo(i);
        keys.add(key);
      }
    }
    return keys;
  }
}
