package io.masstree.bench.jmh;

import static io.masstree.bench.jmh.Pass.check;

import io.masstree.bench.jmh.Stopwatch.Work;
import io.masstree.bench.keys.Order;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.infra.Blackhole;

/**
 * A loop for each everyday call, on keys of one type. Each loop is a method of its own, so the JIT
 * compiles it as it would a user's. A loop is asked for the numbers of the keys in order, chunk by
 * chunk and round after round.
 */
final class EverydayLoops<K extends Comparable<K>> {
  /** The keys of a small map. */
  static final int SMALL = 8;

  private static final int QUEUE_LENGTH = 500;

  private final Supplier<ConcurrentNavigableMap<K, Integer>> maps;
  private final Blackhole sink;
  private final ConcurrentNavigableMap<K, Integer> map;

  /** Equal to the keys of the map, but other objects, as a caller's keys are. */
  private final List<K> sorted;

  private final List<K> shuffled;
  private final Integer[] values;

  /** Takes a source of new maps, and one of new copies of the keys in ascending order. */
  EverydayLoops(
      Supplier<ConcurrentNavigableMap<K, Integer>> maps, Supplier<List<K>> keys, Blackhole sink) {
    this.maps = maps;
    this.sink = sink;
    this.map = maps.get();
    this.sorted = keys.get();
    List<K> stored = keys.get();
    for (int rank : Order.RANDOM.ranks(sorted.size(), 0)) {
      map.put(stored.get(rank), rank);
    }
    int[] ranks = Order.RANDOM.ranks(sorted.size(), 1);
    this.shuffled = Arrays.stream(ranks).mapToObj(sorted::get).toList();
    this.values = Arrays.stream(ranks).boxed().toArray(Integer[]::new);
  }

  Work get() {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        check(values[i].equals(map.get(shuffled.get(i))), "a get");
      }
    };
  }

  Work isEmpty() {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        check(!map.isEmpty(), "isEmpty");
      }
    };
  }

  /** Comparing keys would cost more than the call, so each round checks only one. */
  Work firstKey() {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        sink.consume(map.firstKey());
      }
      check(from > 0 || map.firstKey().equals(sorted.get(0)), "firstKey");
    };
  }

  Work ceilingKey() {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        check(shuffled.get(i).equals(map.ceilingKey(shuffled.get(i))), "ceilingKey");
      }
    };
  }

  /** Keys arrive in ascending order, and the least leaves. Each round starts and ends empty. */
  Work queue() {
    ConcurrentNavigableMap<K, Integer> queue = maps.get();
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        queue.put(sorted.get(i), values[i]);
        if (i >= QUEUE_LENGTH) {
          poll(queue, i - QUEUE_LENGTH);
        }
      }
      for (int i = to - QUEUE_LENGTH; to == values.length && i < to; i++) {
        poll(queue, i);
      }
    };
  }

  private void poll(ConcurrentNavigableMap<K, Integer> queue, int expected) {
    Map.Entry<K, Integer> first = queue.pollFirstEntry();
    check(first != null && first.getValue().equals(values[expected]), "a poll");
    sink.consume(first);
  }

  /** Counts on one key of the whole map, and then gives it its value back. */
  Work hotMerge() {
    K key = shuffled.get(0);
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        map.merge(key, 1, Integer::sum);
      }
      check(Integer.valueOf(values[0] + to - from).equals(map.put(key, values[0])), "a merge");
    };
  }

  Work subMapSize() {
    K last = sorted.get(values.length - 1);
    return wholeMap(() -> map.subMap(sorted.get(0), true, last, true).size());
  }

  Work firstOfTwoRanges() {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        K key = shuffled.get(i);
        Stream<Integer> ring =
            Stream.concat(map.tailMap(key).values().stream(), map.headMap(key).values().stream());
        check(ring.findFirst().orElseThrow().equals(values[i]), "the first of a stream");
      }
    };
  }

  Work values() {
    return wholeMap(
        () -> {
          int count = 0;
          for (int value : map.values()) {
            check(value == count++, "the order of the values");
          }
          return count;
        });
  }

  Work keys() {
    return wholeMap(
        () -> {
          int count = 0;
          for (K key : map.keySet()) {
            sink.consume(key);
            count++;
          }
          return count;
        });
  }

  Work entries() {
    return wholeMap(
        () -> {
          int count = 0;
          for (Map.Entry<K, Integer> entry : map.entrySet()) {
            sink.consume(entry.getKey());
            check(entry.getValue() == count++, "the order of the entries");
          }
          return count;
        });
  }

  Work smallGet() {
    ConcurrentNavigableMap<K, Integer> small = filled(0, SMALL);
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        check(values[i % SMALL].equals(small.get(shuffled.get(i % SMALL))), "a get");
      }
    };
  }

  Work shortLived(int size) {
    return (from, to) -> {
      for (int i = from; i < to; i++) {
        int start = Math.min(i, values.length - size);
        ConcurrentNavigableMap<K, Integer> small = filled(start, size);
        for (int at = start; at < start + size; at++) {
          check(values[at].equals(small.get(shuffled.get(at))), "a get");
        }
        sink.consume(small);
      }
    };
  }

  private ConcurrentNavigableMap<K, Integer> filled(int start, int size) {
    ConcurrentNavigableMap<K, Integer> small = maps.get();
    for (int i = start; i < start + size; i++) {
      small.put(shuffled.get(i), values[i]);
    }
    return small;
  }

  /** Makes one walk, which counts the entries, stand for a whole round. */
  private Work wholeMap(IntSupplier walk) {
    return (from, to) -> check(from > 0 || walk.getAsInt() == values.length, "a walk's length");
  }
}
