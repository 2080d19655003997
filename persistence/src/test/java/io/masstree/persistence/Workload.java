package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;

/**
 * Seeded operations on a store and on a model. The model's state is recorded before each operation
 * starts, so that a crash at any step can be judged against the states that may survive it.
 */
final class Workload {
  private static final String[] PREFIXES = {"", "a", "https://example.org/", "\u00ff\u00ff"};
  private static final String ALPHABET = "\0a\u007f\u0080\u00ff";
  private static final int MAP_NAMES = 4;
  private static final int STRATIFIED_SIZE = 50;

  final Random random;
  private final SimulatedDisk disk;
  private final Mode mode;
  private final List<Map<String, NavigableMap<String, String>>> history = new ArrayList<>();
  private final Set<String> snapshots = new HashSet<>();
  private Map<String, NavigableMap<String, String>> model = new TreeMap<>();
  private Store store;
  private Durability level;
  private int synced;
  private int flushed;
  private boolean mayInterleave;

  Workload(SimulatedDisk disk, Mode mode, long seed) {
    this.disk = disk;
    this.mode = mode;
    this.random = new Random(seed);
    history.add(model);
  }

  Store store() {
    return store;
  }

  Map<String, NavigableMap<String, String>> model() {
    return model;
  }

  /** Returns the states that may be found after a power loss now. */
  List<Map<String, NavigableMap<String, String>>> statesAfterPowerLoss() {
    return history.subList(synced, history.size());
  }

  /** Returns the states that may be found after a kill now. */
  List<Map<String, NavigableMap<String, String>>> statesAfterKill() {
    return history.subList(flushed, history.size());
  }

  void run(int operations) {
    open();
    for (int i = 0; i < operations; i++) {
      step();
    }
    close();
  }

  void open() {
    level = anyLevel();
    StoreOptions.Builder options = Stores.quiet(mode).durability(level);
    if (mode == Mode.PAGED && random.nextBoolean()) {
      options.cacheBytes(16 << 10);
    }
    store = null;
    options.compression(pick(List.of(Compression.values())));
    store = Store.open(disk, HOME, options.build(), Stores.TINY);
  }

  void close() {
    store.close();
    reached(Durability.SYNCED);
  }

  void step() {
    int choice = random.nextInt(100);
    List<String> writable = writableMaps();
    if (writable.isEmpty() || choice < 3) {
      createOrDrop();
    } else if (choice < 45) {
      write(pick(writable));
    } else if (choice < 50) {
      stratify(pick(writable));
    } else if (choice < 62) {
      batch();
    } else if (choice < 70) {
      transact();
    } else if (choice < 73) {
      rename(pick(List.copyOf(model.keySet())));
    } else if (choice < 78) {
      fork(pick(List.copyOf(model.keySet())));
    } else if (choice < 81) {
      load(pick(writable));
    } else if (choice < 84) {
      createOrDrop();
    } else if (choice < 86) {
      store.sync();
      reached(Durability.SYNCED);
    } else if (choice < 87) {
      store.mergeAsIfIdle();
    } else if (choice < 98) {
      upkeep(choice < 96 ? store::checkpoint : store::compact);
    } else {
      close();
      open();
    }
  }

  /**
   * Lets commits fall into the middle of a checkpoint. To be called before each step of the disk.
   */
  void interleave(SimulatedDisk.Step step) {
    if (mayInterleave && Stores.isPageFile(step.path()) && random.nextInt(3) == 0) {
      mayInterleave = false;
      if (random.nextInt(8) == 0 || writableMaps().isEmpty()) {
        createOrDrop();
      } else if (random.nextInt(4) == 0) {
        transact();
      } else if (random.nextBoolean()) {
        batch();
      } else {
        write(pick(writableMaps()));
      }
      mayInterleave = true;
    }
  }

  private void upkeep(Runnable action) {
    int before = history.size() - 1;
    mayInterleave = true;
    try {
      action.run();
    } finally {
      mayInterleave = false;
    }
    synced = Math.max(synced, before);
    flushed = Math.max(flushed, before);
  }

  /** Checkpoints a few changes to a larger map, several times, so that strata pile up and merge. */
  private void stratify(String name) {
    if (model.get(name).size() < STRATIFIED_SIZE) {
      Batch batch = store.batch();
      begin();
      for (int i = 0; i < 2 * STRATIFIED_SIZE; i++) {
        String key = anyKey();
        model.get(name).put(key, "fill".repeat(30 + random.nextInt(20)));
        batch.put(store.map(name), bytes(key), bytes(model.get(name).get(key)));
      }
      batch.commit();
      reached(level);
    }
    for (int rounds = 1 + random.nextInt(5); rounds > 0; rounds--) {
      store.checkpoint();
      reached(Durability.SYNCED);
      write(name);
    }
  }

  private void createOrDrop() {
    String name = anyName();
    if (model.containsKey(name)) {
      begin().remove(name);
      snapshots.remove(name);
      assertThat(store.drop(name)).isTrue();
    } else {
      begin().put(name, new TreeMap<>());
      store.map(name);
    }
    reached(level);
  }

  private void fork(String from) {
    String to = anyName();
    if (!model.containsKey(to)) {
      begin().put(to, new TreeMap<>(model.get(from)));
      if (random.nextInt(3) == 0) {
        snapshots.add(to);
        store.snapshot(from, to);
      } else {
        store.fork(from, to);
      }
      reached(Durability.SYNCED);
    }
  }

  private void rename(String from) {
    String to = anyName();
    if (!to.equals(from)) {
      NavigableMap<String, String> entries = begin().remove(from);
      model.put(to, entries);
      snapshots.remove(to);
      if (snapshots.remove(from)) {
        snapshots.add(to);
      }
      store.rename(from, to);
      reached(Durability.SYNCED);
    }
  }

  /** Moves values between maps, of which the transaction may create some. */
  private void transact() {
    Durability chosen = anyLevel();
    List<String> sources = writableMaps();
    begin();
    try (Transaction transaction = store.transaction()) {
      for (int moves = 1 + random.nextInt(6); moves > 0; moves--) {
        String from = pick(sources);
        String key = keyFor(from);
        String value = model.get(from).remove(key);
        assertThat(text(transaction.map(from).remove(bytes(key)))).isEqualTo(value);
        if (random.nextInt(8) == 0) {
          String end = endFor(key);
          assertThat(transaction.map(from).removeRange(bytes(key), bytes(end)))
              .isEqualTo(clear(model.get(from), key, end));
        }
        String other = anyName();
        String to = snapshots.contains(other) ? from : other;
        String moved = value == null ? anyValue() : value;
        model.computeIfAbsent(to, absent -> new TreeMap<>()).put(key, moved);
        transaction.map(to).set(bytes(key), bytes(moved));
      }
      transaction.commit(chosen);
    }
    reached(chosen);
  }

  private void write(String name) {
    StoreMap map = store.map(name);
    String key = keyFor(name);
    String value = anyValue();
    int choice = random.nextInt(10);
    String present = model.get(name).get(key);
    if (choice == 0) {
      String other = present == null ? "" : present + "?";
      assertThat(map.compareAndSet(bytes(key), bytes(other), bytes(value))).isFalse();
      return;
    }
    NavigableMap<String, String> entries = begin().get(name);
    if (choice == 1) {
      entries.put(key, value);
      assertThat(map.compareAndSet(bytes(key), bytes(present), bytes(value))).isTrue();
    } else if (choice == 2) {
      String end = endFor(key);
      int removed = clear(entries, key, end);
      assertThat(map.removeRange(bytes(key), bytes(end))).isEqualTo(removed);
    } else if (choice == 3) {
      entries.remove(key);
      assertThat(text(map.remove(bytes(key)))).isEqualTo(present);
    } else if (choice == 4) {
      entries.remove(key);
      map.delete(bytes(key));
    } else if (choice < 7) {
      entries.put(key, value);
      map.set(bytes(key), bytes(value));
    } else {
      entries.put(key, value);
      assertThat(text(map.put(bytes(key), bytes(value)))).isEqualTo(present);
    }
    reached(level);
  }

  private void batch() {
    Batch batch = store.batch();
    String guarded = pick(writableMaps());
    String guard = keyFor(guarded);
    batch.expect(store.map(guarded), bytes(guard), bytes(model.get(guarded).get(guard)));
    begin();
    for (int writes = 1 + random.nextInt(random.nextBoolean() ? 4 : 40); writes > 0; writes--) {
      addWrite(batch, pick(writableMaps()));
    }
    Durability chosen = anyLevel();
    assertThat(batch.commit(chosen)).isTrue();
    reached(chosen);
  }

  private void addWrite(Batch batch, String name) {
    String key = keyFor(name);
    int choice = random.nextInt(30);
    if (random.nextInt(100) == 0) {
      // A run of tombstones, long enough for a paged map to remember.
      for (String dead : model.get(name).tailMap(key).keySet().stream().limit(30).toList()) {
        model.get(name).remove(dead);
        batch.remove(store.map(name), bytes(dead));
      }
    } else if (choice == 0) {
      String end = endFor(key);
      clear(model.get(name), key, end);
      batch.removeRange(store.map(name), bytes(key), bytes(end));
    } else if (choice < 5) {
      model.get(name).remove(key);
      batch.remove(store.map(name), bytes(key));
    } else {
      model.get(name).put(key, anyValue());
      batch.put(store.map(name), bytes(key), bytes(model.get(name).get(key)));
    }
  }

  private void load(String existing) {
    String other = anyName();
    String name = model.containsKey(other) ? existing : other;
    NavigableMap<String, String> entries = begin().computeIfAbsent(name, absent -> new TreeMap<>());
    try (BulkLoader loader = store.bulkLoader(name)) {
      for (int i = random.nextInt(60); i >= 0; i--) {
        String key = anyKey();
        entries.put(key, anyValue());
        loader.add(bytes(key), bytes(entries.get(key)));
      }
      loader.commit();
    }
    reached(Durability.SYNCED);
  }

  /** Starts the next state, as a copy of the last. */
  private Map<String, NavigableMap<String, String>> begin() {
    Map<String, NavigableMap<String, String>> next = new TreeMap<>();
    model.forEach((name, entries) -> next.put(name, new TreeMap<>(entries)));
    history.add(next);
    model = next;
    return next;
  }

  private void reached(Durability durability) {
    if (durability != Durability.BUFFERED) {
      flushed = history.size() - 1;
    }
    if (durability == Durability.SYNCED) {
      synced = flushed;
    }
  }

  static int clear(NavigableMap<String, String> entries, String from, String to) {
    NavigableMap<String, String> range =
        to == null ? entries.tailMap(from, true) : entries.subMap(from, true, to, false);
    int size = range.size();
    range.clear();
    return size;
  }

  List<String> writableMaps() {
    return model.keySet().stream().filter(name -> !snapshots.contains(name)).toList();
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Durability anyLevel() {
    return pick(List.of(Durability.values()));
  }

  private String anyName() {
    return "map" + random.nextInt(MAP_NAMES);
  }

  private String keyFor(String map) {
    String key = anyKey();
    String present = model.get(map).ceilingKey(key);
    return present != null && random.nextInt(3) == 0 ? present : key;
  }

  private String endFor(String from) {
    String other = anyKey();
    return switch (random.nextInt(12)) {
      case 0 -> null;
      case 1, 2 -> other.compareTo(from) >= 0 ? other : from;
      default -> from + "\u0080";
    };
  }

  String anyKey() {
    StringBuilder key = new StringBuilder(PREFIXES[random.nextInt(PREFIXES.length)]);
    for (int length = random.nextInt(5); length > 0; length--) {
      key.append(ALPHABET.charAt(random.nextInt(ALPHABET.length())));
    }
    return key.toString();
  }

  private String anyValue() {
    int repeats = random.nextInt(60) == 0 ? 1500 : random.nextInt(40);
    return Integer.toHexString(random.nextInt(1 << 16)).repeat(repeats);
  }
}
