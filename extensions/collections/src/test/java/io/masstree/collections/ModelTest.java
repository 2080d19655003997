package io.masstree.collections;

import static io.masstree.collections.Words.word;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.ValueCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded histories of each kind beside the JDK's collections, in every place. */
class ModelTest {
  private static final KeyCodec<String> TEXT = KeyCodec.utf8();
  private static final int ROUNDS = 40;
  private static final int STEPS = 60;

  private final Random random = new Random(16);

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Home.Place.class)
  void aMultimapIsASortedMapOfSortedSets(Home.Place place) {
    NavigableMap<String, NavigableSet<String>> model = new TreeMap<>();
    run(
        new Home<>(Multimap.schema(TEXT, TEXT), place, directory),
        (pairs, key) -> {
          String value = word(random, 2);
          NavigableSet<String> values = model.computeIfAbsent(key, absent -> new TreeSet<>());
          switch (random.nextInt(12)) {
            case 0 -> {
              assertThat(pairs.removeAll(key)).isEqualTo(values.size());
              values.clear();
            }
            case 1, 2 -> assertThat(pairs.remove(key, value)).isEqualTo(values.remove(value));
            case 3 -> assertThat(pairs.get(key).pollFirst()).isEqualTo(values.pollFirst());
            case 4 -> {
              List<String> added = List.of(value, word(random, 2), word(random, 2));
              pairs.putAll(key, added);
              values.addAll(added);
            }
            default -> assertThat(pairs.put(key, value)).isEqualTo(values.add(value));
          }
          String probe = word(random, 2);
          assertThat(pairs.contains(key, probe)).isEqualTo(values.contains(probe));
          assertThat(pairs.containsKey(key)).isEqualTo(!values.isEmpty());
          assertThat(pairs.count(key)).isEqualTo(values.size());
          assertThat(pairs.get(key).lower(probe)).isEqualTo(values.lower(probe));
          assertThat(List.copyOf(pairs.get(key))).isEqualTo(List.copyOf(values));
          model.values().removeIf(Set::isEmpty);
        },
        (pairs, range) -> {
          List<Map.Entry<String, String>> expected = new ArrayList<>();
          within(model, range)
              .forEach(key -> model.get(key).forEach(value -> expected.add(Map.entry(key, value))));
          assertBothWays(pairs::scan, range, expected);
          assertBothWays(pairs::keys, range, within(model, range));
          assertThat(pairs.size(range.keys())).isEqualTo(expected.size());
          assertThat(pairs.size()).isEqualTo(model.values().stream().mapToInt(Set::size).sum());
        });
  }

  @ParameterizedTest
  @EnumSource(Home.Place.class)
  void aColumnMapIsASortedMapOfSortedMaps(Home.Place place) {
    NavigableMap<String, NavigableMap<String, String>> model = new TreeMap<>();
    run(
        new Home<>(ColumnMap.schema(TEXT, TEXT, ValueCodec.utf8()), place, directory),
        (rows, key) -> {
          NavigableMap<String, String> row = model.computeIfAbsent(key, absent -> new TreeMap<>());
          List<String> columns = columns();
          int before = row.size();
          switch (random.nextInt(10)) {
            case 0 -> {
              assertThat(rows.remove(key)).isEqualTo(before > 0);
              row.clear();
            }
            case 1, 2, 3 -> {
              columns.forEach(row::remove);
              assertThat(rows.remove(key, columns)).isEqualTo(before - row.size());
            }
            default -> {
              Map<String, String> update = new TreeMap<>();
              columns.forEach(name -> update.put(name, word(random, 2).repeat(random.nextInt(90))));
              row.putAll(update);
              assertThat(rows.put(key, update)).isEqualTo(row.size() - before);
            }
          }
          String probe = word(random, 2);
          List<String> chosen = columns();
          assertThat(rows.get(key, probe)).isEqualTo(row.get(probe));
          assertThat(rows.row(key)).isEqualTo(row);
          assertThat(rows.row(key, chosen)).isEqualTo(only(row, chosen));
          assertThat(rows.containsKey(key)).isEqualTo(!row.isEmpty());
          model.values().removeIf(Map::isEmpty);
        },
        (rows, range) -> {
          List<String> keys = within(model, range);
          List<String> chosen = columns();
          assertBothWays(rows::scan, range, entries(keys, model::get));
          assertBothWays(
              span -> rows.scan(span, chosen),
              range,
              entries(keys, key -> only(model.get(key), chosen)));
          assertBothWays(rows::keys, range, keys);
          assertThat(rows.size(range.keys())).isEqualTo(keys.size());
          assertThat(rows.size()).isEqualTo(model.size());
        });
  }

  @ParameterizedTest
  @EnumSource(Home.Place.class)
  void anExpiringMapIsASortedMapThatForgets(Home.Place place) {
    ManualClock clock = new ManualClock();
    NavigableMap<String, Expiring<String>> model = new TreeMap<>();
    run(
        new Home<>(ExpiringMap.schema(TEXT, ValueCodec.utf8(), clock), place, directory),
        (map, key) -> {
          Duration time = Duration.ofMillis(1 + random.nextInt(60));
          Expiring<String> entry = new Expiring<>(word(random, 3), clock.instant().plus(time));
          switch (random.nextInt(8)) {
            case 0 -> assertThat(map.remove(key)).isEqualTo(model.remove(key) != null);
            case 1, 2 ->
                assertThat(map.putIfAbsent(key, entry.value(), time))
                    .isEqualTo(model.putIfAbsent(key, entry) == null);
            case 3 -> {
              model.computeIfPresent(
                  key, (same, old) -> new Expiring<>(old.value(), entry.deadline()));
              assertThat(map.renew(key, time)).isEqualTo(model.containsKey(key));
            }
            case 4 -> map.reclaim();
            default -> {
              map.put(key, entry.value(), time);
              model.put(key, entry);
            }
          }
          clock.advance(Duration.ofMillis(random.nextInt(3)));
          model.values().removeIf(old -> !old.deadline().isAfter(clock.instant()));
          String probe = word(random, 3);
          assertThat(map.getWithDeadline(probe)).isEqualTo(model.get(probe));
          assertThat(map.containsKey(key)).isEqualTo(model.containsKey(key));
        },
        (map, range) -> {
          List<String> keys = within(model, range);
          assertBothWays(map::scan, range, entries(keys, model::get));
          assertBothWays(map::keys, range, keys);
          assertThat(map.size(range.keys())).isEqualTo(keys.size());
          assertThat(map.isEmpty()).isEqualTo(model.isEmpty());
        });
  }

  /** A snapshot must fit the model when it is made, and stay so through a round of steps. */
  private <T extends Structure<T>> void run(
      Home<T> home, BiConsumer<T, String> step, BiConsumer<T, Words.Range> check) {
    try (home) {
      for (int round = 0; round < ROUNDS; round++) {
        try (T snapshot = home.get().snapshot()) {
          check.accept(snapshot, Words.range(random));
          List<String> before = storedEntries(snapshot);
          home.write(
              random,
              collection -> {
                for (int count = 0; count < STEPS; count++) {
                  step.accept(collection, word(random, 3));
                }
                check.accept(collection, Words.range(random));
              });
          assertThat(storedEntries(snapshot)).isEqualTo(before);
        }
        if (round % 4 == 0) {
          home.upset(random);
        }
        for (int count = 0; count < 5; count++) {
          check.accept(home.get(), Words.range(random));
        }
      }
    }
  }

  private static List<String> storedEntries(Structure<?> collection) {
    HexFormat hex = HexFormat.of();
    return Scans.of(
            collection.map,
            KeyRange.all(),
            at -> hex.formatHex(at.key()) + "=" + hex.formatHex(at.value()))
        .toList();
  }

  private List<String> columns() {
    return Stream.generate(() -> word(random, 2)).limit(random.nextInt(5)).toList();
  }

  private static NavigableMap<String, String> only(Map<String, String> row, List<String> chosen) {
    NavigableMap<String, String> part = new TreeMap<>(row);
    part.keySet().retainAll(chosen);
    return part;
  }

  private static List<String> within(Map<String, ?> model, Words.Range range) {
    return model.keySet().stream().filter(range.test()).toList();
  }

  private static <V> List<Map.Entry<String, V>> entries(
      List<String> keys, Function<String, V> value) {
    return keys.stream().map(key -> Map.entry(key, value.apply(key))).toList();
  }

  private static void assertBothWays(
      Function<KeyRange<String>, Stream<?>> scan, Words.Range range, List<?> expected) {
    List<?> reversed = new ArrayList<>(expected);
    Collections.reverse(reversed);
    assertThat(scan.apply(range.keys()).toList()).isEqualTo(expected);
    assertThat(scan.apply(range.keys().descending()).toList()).isEqualTo(reversed);
  }
}
