package io.masstree.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Makes the same random calls on a view and a skip list, through random chains of sub-maps, and
 * expects the same results and exceptions. This reaches what the interfaces leave open.
 */
class SkipListParityTest {
  private static final String[] PIECES = {"", "\0", "a", "12345678", "\u0080", "\ud800", "\uffff"};

  private interface Call extends Function<ConcurrentNavigableMap<String, Integer>, Object> {}

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void everyCallEndsAsItDoesOnTheSkipList(long seed) {
    Random random = new Random(seed);
    ConcurrentNavigableMap<String, Integer> actual = Masstree.newMap(KeyCodec.strings());
    ConcurrentNavigableMap<String, Integer> expected = new ConcurrentSkipListMap<>();
    for (int step = 0; step < 25_000; step++) {
      Call call = anyCall(random);
      for (int depth = random.nextInt(4); depth > 0; depth--) {
        call = onDerivedView(random, call);
      }
      assertThat(outcome(call, actual)).as("step %d", step).isEqualTo(outcome(call, expected));
      String refill = anyKey(random);
      assertThat(actual.put(refill, step % 3)).isEqualTo(expected.put(refill, step % 3));
    }
    assertThat(List.copyOf(actual.entrySet())).isEqualTo(List.copyOf(expected.entrySet()));
  }

  private static Object outcome(Call call, ConcurrentNavigableMap<String, Integer> map) {
    try {
      return call.apply(map);
    } catch (RuntimeException thrown) {
      return thrown.getClass();
    }
  }

  private static Call onDerivedView(Random random, Call call) {
    String from = anyKey(random);
    String to = random.nextInt(4) == 0 ? from : anyKey(random);
    boolean fromInclusive = random.nextBoolean();
    boolean toInclusive = random.nextBoolean();
    return switch (random.nextInt(4)) {
      case 0 -> map -> call.apply(map.descendingMap());
      case 1 -> map -> call.apply(map.headMap(to, toInclusive));
      case 2 -> map -> call.apply(map.tailMap(from, fromInclusive));
      default -> map -> call.apply(map.subMap(from, fromInclusive, to, toInclusive));
    };
  }

  private static Call anyCall(Random random) {
    String key = anyKey(random);
    Integer value = random.nextInt(3);
    Integer other = random.nextInt(3);
    Integer result = random.nextBoolean() ? other : null;
    List<Call> calls =
        List.of(
            map -> map.get(key),
            map -> map.put(key, value),
            map -> map.putIfAbsent(key, value),
            map -> map.remove(key),
            map -> map.remove(key, result),
            map -> map.replace(key, value),
            map -> map.replace(key, value, other),
            map -> map.compute(key, (k, present) -> result),
            map -> map.computeIfAbsent(key, k -> result),
            map -> map.computeIfPresent(key, (k, present) -> result),
            map -> map.merge(key, value, (present, given) -> result),
            map -> map.lowerEntry(key),
            map -> map.floorKey(key),
            map -> map.ceilingEntry(key),
            map -> map.higherKey(key),
            map -> map.firstKey(),
            map -> map.lastEntry(),
            map -> map.pollFirstEntry(),
            map -> map.pollLastEntry(),
            map -> map.comparator(),
            map -> List.of(map.size(), map.isEmpty(), map.containsValue(value)),
            map -> map.toString(),
            map -> map.keySet().stream().toList(),
            map -> map.keySet().add(key),
            map -> map.values().remove(value),
            map -> map.entrySet().remove(Map.entry(key, value)),
            map -> map.entrySet().removeIf(entry -> entry.equals(Map.entry(key, value))),
            map -> map.entrySet().iterator().next().setValue(value),
            map -> removeAfterLookingAhead(map),
            map -> clear(map.tailMap(key, value == 0)));
    return calls.get(random.nextInt(calls.size()));
  }

  private static List<Object> removeAfterLookingAhead(Map<String, Integer> map) {
    Iterator<Integer> values = map.values().iterator();
    List<Object> seen = new ArrayList<>(List.of(values.next(), values.hasNext()));
    values.remove();
    values.forEachRemaining(seen::add);
    return seen;
  }

  private static boolean clear(Map<String, Integer> map) {
    map.clear();
    return map.isEmpty();
  }

  private static String anyKey(Random random) {
    return PIECES[random.nextInt(PIECES.length)] + PIECES[random.nextInt(PIECES.length)];
  }
}
