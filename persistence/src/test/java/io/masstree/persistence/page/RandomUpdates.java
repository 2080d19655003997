package io.masstree.persistence.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.TreeMerge;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** Makes random updates, and the same changes to a model whose states never change. */
final class RandomUpdates {
  private static final int MAX_MAPS = 5;

  private final Random random;
  private final KeyShape shape;
  private final int batchSize;
  private int names;

  RandomUpdates(Random random, KeyShape shape, int batchSize) {
    this.random = random;
    this.shape = shape;
    this.batchSize = batchSize;
  }

  /** Makes a few changes without committing them, and returns the state after them. */
  Map<String, NavigableMap<byte[], byte[]>> apply(
      Update update, Map<String, NavigableMap<byte[], byte[]>> before) {
    Map<String, NavigableMap<byte[], byte[]>> maps = new TreeMap<>(before);
    for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
      int choice = random.nextInt(20);
      if (maps.isEmpty() || (choice == 0 && maps.size() < MAX_MAPS)) {
        String name = newName();
        update.create(name, MapSettings.DEFAULT);
        maps.put(name, Pages.newMap());
      }
      String name = new ArrayList<>(maps.keySet()).get(random.nextInt(maps.size()));
      if (choice < 5 && maps.size() < MAX_MAPS) {
        String fork = newName();
        update.fork(name, fork, MapSettings.DEFAULT);
        maps.put(fork, maps.get(name));
      } else if (choice < 7 && maps.size() > 1) {
        update.drop(name);
        maps.remove(name);
      } else {
        NavigableMap<byte[], byte[]> model = new TreeMap<>(maps.get(name));
        Pages.assertHolds(Pages.merge(update, name, merge -> change(merge, model)), model);
        maps.put(name, model);
      }
    }
    return maps;
  }

  /** Names do not sort by age. */
  private String newName() {
    return random.nextInt(10) + "-" + names++;
  }

  private void change(TreeMerge merge, NavigableMap<byte[], byte[]> model) {
    int removals = random.nextInt(3) == 0 ? 90 : 10;
    boolean ranges = random.nextInt(4) == 0;
    List<byte[]> keys = keys(model);
    for (byte[] key : keys) {
      if (ranges && random.nextInt(keys.size()) == 0) {
        removeRange(merge, model, key);
      }
      byte[] value = shape.value(random);
      if (random.nextInt(100) < removals) {
        assertThat(merge.remove(key)).isEqualTo(model.remove(key) != null);
      } else if (random.nextInt(10) == 0) {
        assertThat(merge.putIfAbsent(key, 0, key.length, value, 0, value.length))
            .isEqualTo(model.putIfAbsent(key, value) == null);
      } else {
        assertThat(merge.put(key, value)).isEqualTo(model.put(key, value) != null);
      }
    }
  }

  private void removeRange(TreeMerge merge, NavigableMap<byte[], byte[]> model, byte[] from) {
    byte[] to = random.nextInt(8) == 0 ? null : shape.key(random);
    merge.removeRange(from, to);
    if (KeyOrder.below(from, to)) {
      (to == null ? model.tailMap(from) : model.subMap(from, to)).clear();
    }
  }

  private List<byte[]> keys(NavigableMap<byte[], byte[]> existing) {
    NavigableMap<byte[], byte[]> keys = Pages.newMap();
    for (int i = random.nextInt(random.nextBoolean() ? batchSize : 4); i > 0; i--) {
      byte[] key = shape.key(random);
      byte[] near = random.nextInt(3) == 0 ? existing.ceilingKey(key) : null;
      keys.put(near == null ? key : near, key);
    }
    return new ArrayList<>(keys.keySet());
  }
}
