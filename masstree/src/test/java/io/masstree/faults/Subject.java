package io.masstree.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.SampleKeys;
import io.masstree.Trees;
import io.masstree.bordernode.Shape;
import io.masstree.trie.Cursors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A tree that an error is about to hit, with what it and its fork must hold. Each character of a
 * key's name stands for a whole slice.
 */
final class Subject {
  final Masstree<Integer> tree;
  final NavigableMap<byte[], Integer> model = Trees.model();
  final Cursor<Integer> cursor;

  /**
   * Keeps the thread's path from the collector, so that later calls start on what is left of it.
   */
  @SuppressWarnings("UnusedVariable")
  private final Object path;

  private Masstree<Integer> twin;
  private NavigableMap<byte[], Integer> twinModel;

  Subject(Shape shape) {
    tree = Trees.of(shape);
    cursor = tree.cursor();
    path = Cursors.ofThisThread(tree);
  }

  /** Puts each name, removes each marked {@code -}, and forks at {@code /}. */
  void load(String script) {
    for (String word : script.split(" ", -1)) {
      if (word.equals("/")) {
        fork();
      } else if (word.startsWith("-")) {
        assertThat(tree.remove(key(word.substring(1))))
            .isEqualTo(model.remove(key(word.substring(1))));
      } else {
        tree.put(key(word), model.size());
        model.put(key(word), model.size());
      }
    }
  }

  void fork() {
    twin = tree.fork();
    twinModel = new TreeMap<>(model);
  }

  static byte[] key(String name) {
    byte[] key = new byte[name.length() * Long.BYTES];
    for (int i = 0; i < key.length; i++) {
      key[i] = (byte) name.charAt(i / Long.BYTES);
    }
    return key;
  }

  static List<byte[]> keys(String names) {
    return Arrays.stream(names.split(" ", -1)).map(Subject::key).toList();
  }

  /** Checks the entries, the size and the structure of both versions, and that no node is held. */
  void check() {
    Trees.check(tree, model);
    if (twin != null) {
      Trees.check(twin, twinModel);
    }
  }

  /** Checks that the gate is free, and that the tree can still grow and shrink everywhere. */
  void checkWrites() {
    List<byte[]> keys = new ArrayList<>(model.descendingKeySet());
    for (byte[] key : keys) {
      tree.put(SampleKeys.concat(key, key), -1);
      model.put(SampleKeys.concat(key, key), -1);
    }
    assertThat(tree.snapshot().size()).isEqualTo(model.size());
    for (byte[] key : keys) {
      tree.remove(key);
      model.remove(key);
    }
    check();
  }
}
