package io.masstree.bench;

import static io.masstree.bench.disk.DiskStructure.PAGED;
import static io.masstree.bench.disk.DiskStructure.PAGED_RELEASE;
import static io.masstree.bench.disk.DiskStructure.RESIDENT;
import static io.masstree.bench.disk.DiskStructure.RESIDENT_RELEASE;
import static io.masstree.bench.disk.DiskStructure.ROCKS_DB;
import static io.masstree.bench.memory.MemoryStructure.MASSTREE;
import static io.masstree.bench.memory.MemoryStructure.RELEASE;
import static io.masstree.bench.memory.MemoryStructure.SKIP_LIST;
import static io.masstree.bench.memory.MemoryStructure.TREE_MAP;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.keys.KeySet;
import io.masstree.bench.memory.MemoryStructure;
import io.masstree.bench.memory.VersionedStructure;
import io.masstree.bench.report.Targets;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The cases of each group. Each names the most passes that it can afford in one JVM.
 *
 * @param chosenKeys the key sets that the user chose, or none for each group's own
 */
record Plan(Suite suite, List<KeySet> chosenKeys, int mostKeys) {
  private static final List<KeySet> TARGET_KEYS =
      List.of(KeySet.URLS, KeySet.LONGS, KeySet.WORDS, KeySet.SHARED_80);
  private static final List<KeySet> ALL_KEYS =
      List.copyOf(EnumSet.range(KeySet.URLS, KeySet.RANDOM_30));
  private static final Set<KeySet> TEXT = EnumSet.of(KeySet.URLS, KeySet.WORDS, KeySet.PATHS);
  private static final Set<KeySet> NUMBERS = EnumSet.of(KeySet.LONGS, KeySet.DENSE_LONGS);
  private static final List<KeySet> ORDER_KEYS =
      List.of(KeySet.URLS, KeySet.DENSE_LONGS, KeySet.WORDS);
  private static final int QUICK_STORE_KEYS = 100_000;

  List<Case> cases(Group group) {
    return stream(group).map(c -> c.withPasses(suite.passes(c.passes()))).toList();
  }

  private Stream<Case> stream(Group group) {
    return switch (group) {
      case MAIN ->
          each(
              wide(),
              k -> Stream.of(core(k, MASSTREE, 5), core(k, TREE_MAP, 3), core(k, RELEASE, 5)));
      case PEERS -> each(wide(), k -> slowPeers().map(peer -> core(k, peer, 2)));
      case THREADS -> each(suite == Suite.QUICK ? urls() : wide(), this::threads);
      case CURSORS -> each(wide(), this::cursorsOff);
      case DOUBLING -> series(Experiment.DOUBLING, KeySet.DENSE_LONGS, Targets.DOUBLING_KEYS);
      case STRINGS -> each(text(), this::strings);
      case STORE -> each(urls(), this::bulk);
      case COMMITS -> each(urls(), k -> stores().map(s -> store(Experiment.COMMITS, k, s, 3)));
      case TRANSACTIONS -> each(urls(), this::transactions);
      case UPKEEP -> each(urls(), this::upkeep);
      case LOAD -> each(text(), this::load);
      case LARGE ->
          Stream.of(
              large(Experiment.LARGE_SET, PAGED),
              large(Experiment.LARGE_SET, ROCKS_DB),
              large(Experiment.LARGE_PUT, PAGED),
              large(Experiment.LARGE_SET, PAGED_RELEASE));
      case HUGE ->
          Stream.of(PAGED, ROCKS_DB)
              .map(s -> computed(Experiment.HUGE_SET, s, Targets.HUGE_ENTRIES));
      case FORKS -> forks();
      case ORDERS -> each(suite == Suite.TARGETS ? chosenOr(ORDER_KEYS) : narrow(), this::orders);
      case EVERYDAY ->
          each(chosenOr(List.of(KeySet.LONGS, KeySet.WORDS, KeySet.URLS)), this::everyday);
      case OPERATIONS ->
          each(
              narrow(),
              k ->
                  Arrays.stream(MemoryStructure.values())
                      .map(s -> of(Experiment.OPERATIONS, k, s, 2)));
      case PREFIXES ->
          each(
              List.of(KeySet.SHARED_80, KeySet.RANDOM_100),
              k -> series(Experiment.PREFIXES, k, k.fullSize()));
      case VERSIONS ->
          each(
              narrow(),
              k ->
                  Arrays.stream(VersionedStructure.values())
                      .map(s -> of(Experiment.VERSIONS, k, s, 2)));
      case YCSB -> stores().map(this::ycsb).filter(c -> !c.needsRelease());
    };
  }

  private Stream<Case> threads(KeySet keys) {
    return Stream.of(
        core(keys, MASSTREE, 7).withThreads(2),
        core(keys, MASSTREE, 7).withThreads(8),
        core(keys, SKIP_LIST, 3).withThreads(2));
  }

  private Stream<Case> cursorsOff(KeySet keys) {
    Case off = core(keys, MASSTREE, 5).withoutCursors();
    return Stream.of(off, off.withThreads(2).withPasses(3));
  }

  /** Four sizes, each twice the last, with cursors on and off. */
  private Stream<Case> series(Experiment experiment, KeySet keys, int largest) {
    Case on = of(experiment, keys, MASSTREE, 5);
    return Stream.of(8, 4, 2, 1)
        .map(
            divisor ->
                on.withSize(Math.max(KeyCache.FEWEST_KEYS, Math.min(largest, mostKeys) / divisor)))
        .flatMap(c -> Stream.of(c, c.withoutCursors()));
  }

  private Stream<Case> strings(KeySet keys) {
    return Stream.of(
        of(Experiment.STRINGS, keys, MASSTREE, 3), of(Experiment.STRINGS, keys, SKIP_LIST, 2));
  }

  private Stream<Case> orders(KeySet keys) {
    // The cases whose ratios are the most delicate run next to each other.
    return Stream.of(
            of(Experiment.RANDOM, keys, MASSTREE, 2).withoutCursors(),
            of(Experiment.ORDERS, keys, MASSTREE, 2),
            of(Experiment.ORDERS, keys, TREE_MAP, 2),
            of(Experiment.NEARLY_SORTED, keys, RELEASE, 2),
            of(Experiment.NEARLY_SORTED, keys, SKIP_LIST, 2))
        .filter(c -> keys == KeySet.URLS || !c.structure().equals(SKIP_LIST.toString()))
        .map(c -> c.withAtMost(Targets.ORDER_KEYS));
  }

  private Stream<Case> everyday(KeySet keys) {
    Experiment calls =
        NUMBERS.contains(keys) ? Experiment.EVERYDAY_NUMBERS : Experiment.EVERYDAY_TEXT;
    return Stream.of(SKIP_LIST, MASSTREE, RELEASE)
        .map(s -> of(calls, keys, s, 3).withAtMost(Targets.EVERYDAY_KEYS));
  }

  private Stream<Case> bulk(KeySet keys) {
    return Stream.concat(
        stores().map(s -> store(Experiment.BULK, keys, s, bulkPasses(s))),
        ownStores().map(s -> store(Experiment.SORTED, keys, s, 5)));
  }

  private Stream<Case> transactions(KeySet keys) {
    return Stream.of(
            ownStores().map(s -> store(Experiment.LEVELS, keys, s, 3)),
            Stream.of(RESIDENT, PAGED).map(s -> store(Experiment.BATCHES, keys, s, 3)),
            Stream.of(RESIDENT, ROCKS_DB, PAGED)
                .map(s -> store(Experiment.TRANSACTIONS, keys, s, 3)))
        .flatMap(cases -> cases);
  }

  private Stream<Case> upkeep(KeySet keys) {
    return Stream.concat(
        ownStores().map(s -> store(Experiment.STALLS, keys, s, 2)),
        Stream.of(RESIDENT, RESIDENT_RELEASE).map(s -> of(Experiment.SPACE, keys, s, 1)));
  }

  private Stream<Case> load(KeySet keys) {
    return Stream.of(
        of(Experiment.LOAD, keys, RESIDENT, 5),
        of(Experiment.LOAD, keys, RESIDENT_RELEASE, 5),
        of(Experiment.LOAD_DEFLATE, keys, RESIDENT, 1),
        of(Experiment.LOAD_LMDB, keys, DiskStructure.LMDB, 2),
        of(Experiment.LOAD_TENFOLD, keys, RESIDENT, 1));
  }

  private Case large(Experiment experiment, DiskStructure store) {
    return computed(experiment, store, KeySet.ENTRIES.fullSize());
  }

  /** Fewer keys mean fewer versions, so a small size leaves nothing for the longer case to add. */
  private Stream<Case> forks() {
    Stream<Case> few = forks(Experiment.FORKS_300, Targets.FEW_FORKS_PUTS);
    return mostKeys <= Targets.FEW_FORKS_PUTS
        ? few
        : Stream.concat(few, forks(Experiment.FORKS_1000, Targets.MANY_FORKS_PUTS));
  }

  private Stream<Case> forks(Experiment experiment, int puts) {
    return Stream.of(PAGED, PAGED_RELEASE).map(s -> computed(experiment, s, puts));
  }

  private Case computed(Experiment experiment, DiskStructure store, int size) {
    return of(experiment, KeySet.ENTRIES, store, 1).withSize(Math.min(size, mostKeys));
  }

  private Case ycsb(DiskStructure store) {
    Case ycsb = of(Experiment.YCSB, KeySet.RECORDS, store, 1);
    return suite == Suite.SMOKE ? ycsb.withSize(KeyCache.FEWEST_KEYS) : ycsb;
  }

  private static int bulkPasses(DiskStructure store) {
    return switch (store) {
      case RESIDENT, RESIDENT_RELEASE, PAGED, PAGED_RELEASE -> 5;
      case ROCKS_DB, LMDB -> 3;
      case MV_STORE, MAP_DB -> 1;
    };
  }

  private Case core(KeySet keys, MemoryStructure structure, int passes) {
    return of(Experiment.CORE, keys, structure, passes);
  }

  private Case store(Experiment experiment, KeySet keys, DiskStructure structure, int passes) {
    Case store = of(experiment, keys, structure, passes);
    int most = suite == Suite.QUICK ? QUICK_STORE_KEYS : Targets.STORE_KEYS;
    return store.withAtMost(most);
  }

  private Case of(Experiment experiment, KeySet keys, Enum<?> structure, int passes) {
    int size = Math.min(keys.fullSize(), mostKeys);
    return new Case(experiment, keys, size, structure.toString(), 1, true, passes);
  }

  private List<KeySet> wide() {
    return chosenOr(
        switch (suite) {
          case QUICK -> List.of(KeySet.URLS, KeySet.LONGS, KeySet.WORDS);
          case TARGETS -> TARGET_KEYS;
          case FULL -> ALL_KEYS;
          case SMOKE -> List.of(KeySet.URLS);
        });
  }

  private List<KeySet> narrow() {
    return suite == Suite.FULL ? wide() : urls();
  }

  private List<KeySet> urls() {
    return chosenOr(List.of(KeySet.URLS));
  }

  private List<KeySet> text() {
    return urls().stream().filter(TEXT::contains).toList();
  }

  private List<KeySet> chosenOr(List<KeySet> standard) {
    return chosenKeys.isEmpty() ? standard : chosenKeys;
  }

  private static Stream<MemoryStructure> slowPeers() {
    return Stream.of(SKIP_LIST, MemoryStructure.TRIE, MemoryStructure.MV_STORE);
  }

  private static Stream<DiskStructure> stores() {
    return Arrays.stream(DiskStructure.values());
  }

  private static Stream<DiskStructure> ownStores() {
    return Stream.of(RESIDENT, RESIDENT_RELEASE, PAGED, PAGED_RELEASE);
  }

  private static Stream<Case> each(List<KeySet> keys, Function<KeySet, Stream<Case>> cases) {
    return keys.stream().flatMap(cases);
  }
}
