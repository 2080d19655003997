package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.repeat;
import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;

/**
 * One of the threads that share a tree. It alone writes the keys that end in its number, so it
 * knows what they must hold, although they lie in the same nodes as everyone else's.
 *
 * <p>After each write it notes the fingerprint of its entries: the sum of a 64-bit hash of each.
 */
final class StressWriter {
  private static final int ZONES = 3;
  private static final int PHASES = 6;
  private static final int SCAN_LENGTH = 60;

  final NavigableMap<byte[], Long> model = Trees.model();

  private final int number;
  private final Masstree<Long> tree;
  private final Random random;
  private final List<byte[]> keys = new ArrayList<>();
  private final long[] history;
  private long fingerprint;
  private volatile int written;

  StressWriter(int number, Masstree<Long> tree, long seed, int keyCount, int writes) {
    this.number = number;
    this.tree = tree;
    this.random = new Random(seed);
    this.history = new long[writes + 1];
    for (int i = 0; i < keyCount; i++) {
      byte[] zone = i % 3 == 0 ? zone(random.nextInt(ZONES)) : new byte[0];
      keys.add(concat(zone, SampleKeys.awkward(random), new byte[] {(byte) number}));
    }
  }

  static int ownerOf(byte[] key) {
    return key[key.length - 1];
  }

  static long hashOf(byte[] key, long value) {
    long hash = value;
    for (byte b : key) {
      hash = (Long.rotateLeft(hash, 23) + b + 1) * 0x9E3779B97F4A7C15L;
    }
    return hash ^ (hash >>> 29);
  }

  /** Returns the number of writes that have finished. One more may be under way. */
  int written() {
    return written;
  }

  /** Returns whether the entries had a fingerprint after {@code least} to {@code most} writes. */
  boolean had(long wanted, int least, int most) {
    return Arrays.stream(history, least, Math.min(most + 1, history.length))
        .anyMatch(past -> past == wanted);
  }

  /** Writes once and reads once. Now and then it calls {@code branch}. */
  void step(Runnable branch) {
    write();
    int finished = written + 1;
    history[finished] = fingerprint;
    written = finished;
    switch (random.nextInt(200)) {
      case 0 -> branch.run();
      case 1, 2, 3, 4 -> scan(random.nextBoolean());
      case 5 -> getAll();
      case 6 -> scanValues();
      default -> get(pick());
    }
  }

  private void write() {
    // Growing and shrinking in turn keeps nodes splitting and merging.
    boolean growing = written * PHASES / history.length % 2 == 0;
    byte[] key = pick();
    Long value =
        random.nextInt(10) < (growing ? 8 : 1)
            ? Long.valueOf((long) written << Byte.SIZE | number)
            : null;
    int choice = random.nextInt(100);
    if (choice == 0) {
      removeRange(zone(random.nextInt(ZONES)));
    } else if (choice < 20) {
      assertThat(tree.compareAndSet(key, model.get(key), value)).isTrue();
      note(key, value);
    } else if (choice < 30 && value != null && !model.isEmpty()) {
      // The first entry is put as it is, so that the batch is one step of the history.
      tree.putAll(List.of(model.firstKey(), key), List.of(model.firstEntry().getValue(), value));
      note(key, value);
    } else {
      assertThat(value == null ? tree.remove(key) : tree.put(key, value)).isEqualTo(model.get(key));
      note(key, value);
    }
  }

  private void removeRange(byte[] zone) {
    byte[] from = random.nextBoolean() ? zone : concat(zone, SampleKeys.awkward(random));
    byte[] to = concat(random.nextBoolean() ? zone : from, repeat(0xFF, 400));
    List<byte[]> doomed = List.copyOf(model.subMap(from, to).keySet());
    assertThat(tree.removeRange(from, to)).isEqualTo(doomed.size());
    doomed.forEach(key -> note(key, null));
  }

  private void note(byte[] key, Long value) {
    Long old = value == null ? model.remove(key) : model.put(key, value);
    fingerprint += (value == null ? 0 : hashOf(key, value)) - (old == null ? 0 : hashOf(key, old));
  }

  private void get(byte[] key) {
    assertThat(tree.get(key)).isEqualTo(model.get(key));
  }

  private void getAll() {
    List<byte[]> batch = random.ints(40, 0, keys.size()).mapToObj(keys::get).toList();
    assertThat(tree.getAll(batch)).isEqualTo(batch.stream().map(model::get).toList());
  }

  /** A scan must be in order, and meet exactly this writer's entries among those of the others. */
  private void scan(boolean up) {
    byte[] last = pick();
    Iterator<Map.Entry<byte[], Long>> own =
        (up ? model : model.descendingMap()).tailMap(last, false).entrySet().iterator();
    Cursor<Long> cursor = tree.cursor();
    boolean on = up ? cursor.seekHigher(last) : cursor.seekLower(last);
    for (int i = 0; on && i < SCAN_LENGTH; i++) {
      byte[] key = cursor.key();
      assertThat(Integer.signum(Arrays.compareUnsigned(key, last))).isEqualTo(up ? 1 : -1);
      if (ownerOf(key) == number) {
        Trees.checkMove(true, cursor, own.hasNext() ? own.next() : null);
      }
      last = key;
      on = up ? cursor.next() : cursor.previous();
    }
    assertThat(!on && own.hasNext()).as("the scan ended early").isFalse();
  }

  /** A value's low byte tells its writer. */
  private void scanValues() {
    List<Long> own = new ArrayList<>();
    tree.forEachValue(
        value -> {
          if (value.byteValue() == number) {
            own.add(value);
          }
        });
    assertThat(own).isEqualTo(List.copyOf(model.values()));
  }

  /** Returns a prefix under which no other writer has keys, so that ranges can be removed. */
  private byte[] zone(int index) {
    return concat(repeat(0xFF, 7 * index), text("zone" + number + "/"));
  }

  private byte[] pick() {
    return keys.get(random.nextInt(keys.size()));
  }
}
