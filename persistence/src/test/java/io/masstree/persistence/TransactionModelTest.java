package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Several open transactions take seeded steps among all other kinds of operation. Each must read
 * what a copy of its instant gives, and if it commits, what it would read when run alone just then.
 */
class TransactionModelTest {
  private static final int SEEDS = 6;
  private static final int STEPS = 1_200;

  /** One call, which gives the same result on a map and on its model. */
  private record Call(
      String map,
      Function<OrderedMap<byte[]>, Object> real,
      Function<NavigableMap<String, String>, Object> model) {
    Object on(Map<String, NavigableMap<String, String>> maps) {
      return model.apply(maps.get(map));
    }
  }

  private static final class Open {
    final Transaction transaction;
    final Map<String, NavigableMap<String, String>> maps = new TreeMap<>();
    final List<String> writable;
    final Map<String, Cursor<byte[]>> cursors = new HashMap<>();
    final Map<String, String> positions = new HashMap<>();
    final List<Call> calls = new ArrayList<>();
    final List<Object> results = new ArrayList<>();
    final boolean onlyReads;
    boolean isOvertaken;
    boolean hasWritten;

    Open(Workload workload) {
      transaction = workload.store().transaction();
      workload.model().forEach((name, entries) -> maps.put(name, new TreeMap<>(entries)));
      writable = workload.writableMaps();
      onlyReads = workload.random.nextInt(4) == 0;
    }
  }

  private Workload workload;
  private int overtakenCommits;
  private int conflicts;

  @InBothModes
  void transactionsReadTheirInstantAndCommitOnlyWhatIsSerializable(Mode mode) {
    for (long seed = 0; seed < SEEDS; seed++) {
      workload = new Workload(new SimulatedDisk(), mode, seed);
      workload.open();
      try {
        run();
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
      workload.close();
    }
    assertThat(overtakenCommits).isGreaterThan(50);
    assertThat(conflicts).isGreaterThan(50);
  }

  private void run() {
    List<Open> open = new ArrayList<>();
    for (int step = 0; step < STEPS; step++) {
      int choice = workload.random.nextInt(100);
      if (choice < 12 || workload.writableMaps().isEmpty()) {
        Store before = workload.store();
        workload.step();
        open.forEach(each -> each.isOvertaken = true);
        open.removeIf(each -> workload.store() != before);
      } else if (open.isEmpty() || (choice < 28 && open.size() < 5)) {
        open.add(new Open(workload));
      } else if (choice < 86) {
        call(open.get(workload.random.nextInt(open.size())));
      } else {
        end(open.remove(workload.random.nextInt(open.size())));
        open.forEach(each -> each.isOvertaken = true);
        assertThat(contents(workload.store())).isEqualTo(workload.model());
      }
    }
  }

  private void call(Open open) {
    String name = open.writable.get(workload.random.nextInt(open.writable.size()));
    String any = workload.anyKey();
    String present = open.maps.get(name).ceilingKey(any);
    String key = present != null && workload.random.nextBoolean() ? present : any;
    boolean writes = !open.onlyReads && workload.random.nextBoolean();
    Call call = writes ? anyWrite(open, name, key) : anyRead(open, name, key);
    Object expected = call.on(open.maps);
    assertThat(call.real.apply(open.transaction.map(name))).isEqualTo(expected);
    open.calls.add(call);
    open.results.add(expected);
  }

  private Call anyRead(Open open, String name, String key) {
    String end = key + "\u0080";
    return switch (workload.random.nextInt(12)) {
      case 0 -> new Call(name, map -> map.size(), map -> (long) map.size());
      case 1 ->
          new Call(
              name,
              map -> map.countPrefix(bytes(key)),
              map -> map.keySet().stream().filter(each -> each.startsWith(key)).count());
      case 2, 3 ->
          new Call(
              name,
              map -> entries(map.range(bytes(key), bytes(end))),
              map -> new TreeMap<>(map.subMap(key, end)));
      case 4, 5, 6, 7 -> move(open, name, key);
      default -> new Call(name, map -> get(map, key), map -> map.get(key));
    };
  }

  /** Moves a cursor that lives through the transaction's writes. */
  private Call move(Open open, String name, String key) {
    Cursor<byte[]> cursor =
        open.cursors.computeIfAbsent(name, n -> open.transaction.map(n).cursor());
    String at = open.positions.get(name);
    boolean forward = workload.random.nextInt(4) > 0;
    return new Call(
        name,
        map -> {
          boolean found =
              at == null
                  ? (forward ? cursor.seek(bytes(key)) : cursor.seekFloor(bytes(key)))
                  : (forward ? cursor.next() : cursor.previous());
          open.positions.put(name, found ? text(cursor.key()) : null);
          return found ? Map.entry(text(cursor.key()), text(cursor.value())) : null;
        },
        map ->
            at == null
                ? (forward ? map.ceilingEntry(key) : map.floorEntry(key))
                : (forward ? map.higherEntry(at) : map.lowerEntry(at)));
  }

  private Call anyWrite(Open open, String name, String key) {
    String value = "v" + workload.random.nextInt(1000);
    String end = key + "\u0080";
    int choice = workload.random.nextInt(8);
    open.hasWritten |=
        switch (choice) {
          case 0 -> !open.maps.get(name).subMap(key, end).isEmpty();
          case 1 -> open.maps.get(name).containsKey(key);
          default -> true;
        };
    return switch (choice) {
      case 0 ->
          new Call(
              name,
              map -> map.removeRange(bytes(key), bytes(end)),
              map -> (long) Workload.clear(map, key, end));
      case 1 -> new Call(name, map -> text(map.remove(bytes(key))), map -> map.remove(key));
      case 2 -> blind(name, map -> map.delete(bytes(key)), map -> map.remove(key));
      case 3, 4 -> blind(name, map -> map.set(bytes(key), bytes(value)), m -> m.put(key, value));
      default ->
          new Call(name, map -> text(map.put(bytes(key), bytes(value))), m -> m.put(key, value));
    };
  }

  private static Call blind(
      String name,
      Consumer<OrderedMap<byte[]>> real,
      Consumer<NavigableMap<String, String>> model) {
    return new Call(
        name,
        map -> {
          real.accept(map);
          return null;
        },
        map -> {
          model.accept(map);
          return null;
        });
  }

  private void end(Open open) {
    if (workload.random.nextInt(10) == 0) {
      open.transaction.rollback();
    } else if (SerializabilityTest.conflicts(open.transaction)) {
      assertThat(open.hasWritten && open.isOvertaken).as("may conflict").isTrue();
      conflicts++;
    } else if (open.hasWritten) {
      overtakenCommits += open.isOvertaken ? 1 : 0;
      for (int i = 0; i < open.calls.size(); i++) {
        assertThat(open.calls.get(i).on(workload.model())).isEqualTo(open.results.get(i));
      }
    }
  }
}
