package io.masstree.persistence;

import io.masstree.Change;
import io.masstree.KeyCodec;
import io.masstree.persistence.block.Names;
import io.masstree.persistence.commit.Version;
import io.masstree.persistence.engine.Engine;
import io.masstree.persistence.engine.Opening;
import io.masstree.persistence.engine.Repair;
import io.masstree.persistence.engine.StoreDirectory;
import io.masstree.persistence.engine.Tuning;
import io.masstree.persistence.engine.Upkeep;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.MemoryDisk;
import io.masstree.persistence.io.MeteredDisk;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.MapSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A directory of named, ordered maps that survive crashes. It is thread-safe.
 *
 * <pre>{@code
 * try (Store store = Store.open(directory)) {
 *   StoreMap urls = store.map("urls");
 *   urls.put(key, value); // durable on return
 * }
 * }</pre>
 *
 * <p>One open at a time may write, in any process, and any number may {@linkplain
 * StoreOptions.Builder#readOnly read} beside it. A read-only store refuses whatever would write
 * with {@link UnsupportedOperationException}, and a closed one refuses everything with {@link
 * IllegalStateException}. The name of a map has 1 to 255 bytes in UTF-8, and no control characters.
 */
public final class Store implements AutoCloseable {
  private final Engine engine;
  private final StoreOptions options;

  Store(Engine engine, StoreOptions options) {
    this.engine = engine;
    this.options = options;
  }

  /** Opens or creates a store with the {@linkplain StoreOptions#defaults default options}. */
  public static Store open(Path directory) {
    return open(directory, StoreOptions.defaults());
  }

  /**
   * Opens a store, and recovers it if it was not closed.
   *
   * @throws StoreMissingException if the directory holds something else, which is left untouched,
   *     or if there is no store and none may be created
   * @throws StoreLockedException if the store is open for writing already
   * @throws StoreDamagedException if opening meets damage
   * @throws StoreException if the disk fails, the files have a newer format, the file system is of
   *     a kind that cannot hold a store, or a resident store does not fit in the heap
   */
  public static Store open(Path directory, StoreOptions options) {
    return open(Disk.real(), directory, options);
  }

  /**
   * Like {@link #open(Path, StoreOptions)}, with a listener by which to follow a {@linkplain
   * #backup backup} or a {@linkplain #compact compaction}. It hears the length of each read from
   * the store's files, on the thread that reads. It must not throw, wait or use the store.
   */
  public static Store open(Path directory, StoreOptions options, LongConsumer bytesRead) {
    return open(MeteredDisk.of(Disk.real(), bytesRead), directory, options);
  }

  static Store open(Disk disk, Path directory, StoreOptions options) {
    return open(disk, directory, options, Tuning.of(options));
  }

  static Store open(Disk disk, Path directory, StoreOptions options, Tuning tuning) {
    if (!options.readOnly()) {
      Rehearsal.ensureDone(options);
    }
    Engine engine = Opening.open(at(disk, directory), options, tuning, options.parts());
    return new Store(engine, options);
  }

  /**
   * Returns a new, empty store that keeps its files on the heap, for tests. It has the whole API,
   * and a {@linkplain #backup backup} of it is an ordinary store. Close it like any other.
   */
  public static Store inMemory() {
    return inMemory(StoreOptions.defaults());
  }

  /**
   * Like {@link #inMemory()}, with options.
   *
   * @throws IllegalArgumentException if they do not let a store be created
   */
  public static Store inMemory(StoreOptions options) {
    if (!options.createIfMissing()) {
      throw new IllegalArgumentException(
          "a store in memory is always new, which conflicts with readOnly and createIfMissing(false)");
    }
    return open(new MemoryDisk(), MemoryDisk.ROOT, options);
  }

  /** Returns whether a directory holds a store, be it sound or damaged. */
  public static boolean exists(Path directory) {
    return at(Disk.real(), directory).holdsStore();
  }

  /**
   * Verifies every checksum, the order of the keys, and that each page is either reachable or free.
   * It changes nothing, and may run beside a writer.
   *
   * @throws StoreMissingException if there is no store
   */
  public static CheckReport check(Path directory) {
    return check(Disk.real(), directory);
  }

  /** Like {@link #check(Path)}, with a listener that hears the length of each read. */
  public static CheckReport check(Path directory, LongConsumer bytesRead) {
    return check(MeteredDisk.of(Disk.real(), bytesRead), directory);
  }

  static CheckReport check(Disk disk, Path directory) {
    return Upkeep.check(at(disk, directory));
  }

  /**
   * Builds a sound store in {@code target} from the leaves and the log that survive in a damaged
   * one. The original, which should have no writer, is not changed.
   *
   * @throws IllegalArgumentException if {@code target} exists and is not an empty directory
   * @throws StoreMissingException if there is no store
   */
  public static RepairReport repair(Path directory, Path target) {
    return repair(Disk.real(), directory, target);
  }

  /** Like {@link #repair(Path, Path)}, with a listener that hears the length of each read. */
  public static RepairReport repair(Path directory, Path target, LongConsumer bytesRead) {
    return repair(MeteredDisk.of(Disk.real(), bytesRead), directory, target);
  }

  static RepairReport repair(Disk disk, Path directory, Path target) {
    return Repair.run(at(disk, directory), at(disk, target));
  }

  private static StoreDirectory at(Disk disk, Path directory) {
    return new StoreDirectory(disk, Objects.requireNonNull(directory, "directory"));
  }

  /**
   * Returns the map of that name, and creates it if there is none.
   *
   * @throws IllegalArgumentException if it is of an extension's kind, such as a multimap
   * @throws NoSuchElementException if there is none and the store is read-only
   */
  public StoreMap map(String name) {
    MapSlot slot = engine.map(name);
    slot.settings().checkOrdinary(name);
    return wrap(slot);
  }

  /**
   * Returns a typed view of the map of that name, and creates the map if there is none. A map
   * remembers the codecs of its first typed view in a writable store, and its forks inherit them.
   *
   * @throws IllegalArgumentException if the map remembers codecs of other names
   * @throws NoSuchElementException if there is no such map and the store is read-only
   */
  public <K, V> ConcurrentNavigableMap<K, V> map(
      String name, KeyCodec<K> keys, ValueCodec<V> values) {
    String keyCodec = Names.check("codec's name", keys.name());
    String valueCodec = Names.check("codec's name", values.name());
    return new TypedMap<>(wrap(engine.map(name, keyCodec, valueCodec)), values).asMap(keys);
  }

  /** Returns the map of that name, if there is one. Any kind shows its entries as stored. */
  public Optional<StoreMap> findMap(String name) {
    MapSlot slot = engine.find(name);
    return slot == null ? Optional.empty() : Optional.of(wrap(slot));
  }

  private StoreMap wrap(MapSlot slot) {
    return new StoreMap(slot, engine, options.readOnly());
  }

  /** Describes the maps, in order of name. */
  public List<MapInfo> maps() {
    return engine.describe();
  }

  /** Returns a new, empty batch. */
  public Batch batch() {
    return new Batch(engine.writable());
  }

  /** Begins a transaction at this instant. It must be committed or closed. */
  public Transaction transaction() {
    return new Transaction(engine);
  }

  /**
   * Runs {@code function} in a transaction, commits that, and returns the function's result. After
   * a conflict it pauses and runs the function again in a new transaction, up to 50 times in all,
   * so the function should have no other effects. If the function throws, the transaction is rolled
   * back. If it ends the transaction itself, that stands.
   *
   * @throws TransactionConflictException if the last attempt conflicts too
   */
  public <T extends @Nullable Object> T transact(Function<? super Transaction, T> function) {
    return Transaction.run(engine, null, function);
  }

  /** Like {@link #transact(Function)}, at another level than the store's. */
  public <T extends @Nullable Object> T transact(
      Durability durability, Function<? super Transaction, T> function) {
    return Transaction.run(engine, Objects.requireNonNull(durability, "durability"), function);
  }

  /**
   * Returns a loader that merges entries into the map of that name, without the log.
   *
   * @throws IllegalArgumentException if it is of an extension's kind, such as a multimap
   */
  public BulkLoader bulkLoader(String map) {
    return new BulkLoader(engine.writable().loadTarget(map));
  }

  /**
   * Like {@link #bulkLoader(String)}, for entries that these codecs have encoded. A map that the
   * load creates remembers them.
   *
   * @throws IllegalArgumentException if the map exists and does not remember these codecs
   */
  public BulkLoader bulkLoader(String map, KeyCodec<?> keys, ValueCodec<?> values) {
    String keyCodec = Names.check("codec's name", keys.name());
    String valueCodec = Names.check("codec's name", values.name());
    return new BulkLoader(
        engine.writable().loadTarget(map, new MapSettings(false, keyCodec, valueCodec)));
  }

  /**
   * Makes a durable, writable copy of a map, which shares pages and nodes with it. It costs one
   * checkpoint, whatever the map's size, and is synced on return.
   *
   * @throws NoSuchElementException if there is no map named {@code from}
   * @throws IllegalArgumentException if there is a map named {@code to}
   */
  public StoreMap fork(String from, String to) {
    return wrap(engine.writable().fork(from, to, false));
  }

  /** Like {@link #fork}, but the copy is read-only. */
  public StoreMap snapshot(String from, String to) {
    return wrap(engine.writable().fork(from, to, true));
  }

  /** Returns all maps as they are at this instant, in this process only. */
  public StoreSnapshot snapshot() {
    return new StoreSnapshot(engine.snapshots(null));
  }

  /**
   * Gives a map another name, and drops any map that had it, at one instant. It costs one
   * checkpoint, whatever the maps' sizes, and is synced on return. Writers of the two maps wait.
   *
   * <p>A {@link StoreMap}, its cursors and its typed views belong to a name. Those of {@code from}
   * are closed. Those of {@code to} go on with the new entries, unless the renamed map has other
   * codecs or is a snapshot in place of a writable map: then they are closed too. A map without
   * codecs takes those of the map that it replaces, unless the key codec's name starts with {@code
   * io.masstree:}, which marks the layout of an extension.
   *
   * @return the map under its new name
   * @throws NoSuchElementException if there is no map named {@code from}
   */
  public StoreMap rename(String from, String to) {
    return wrap(engine.writable().rename(from, to));
  }

  /** Drops a map, and returns whether there was one. Its forks and snapshots stay. */
  public boolean drop(String name) {
    return engine.writable().drop(name);
  }

  /**
   * Hands {@code action} the changes that lead from one map to another, as they are at this
   * instant, in key order. Between versions of one map, the time follows the number of changes.
   *
   * @throws NoSuchElementException if either map is missing
   */
  public void diff(String older, String newer, Consumer<? super Change<byte[]>> action) {
    Objects.requireNonNull(action, "action");
    List<Version> both = engine.snapshots(List.of(older, newer));
    try (Version before = both.get(0);
        Version after = both.get(1)) {
      before.slot().contents().diff(after.slot().contents(), action);
    }
  }

  /** Returns the options with which the store was opened. */
  public StoreOptions options() {
    return options;
  }

  /** Returns the store's sizes. */
  public StoreStats stats() {
    return engine.stats();
  }

  /** Returns what the store has done since it was opened. It never waits, and outlasts closing. */
  public StoreMetrics metrics() {
    return engine.metrics();
  }

  /** Returns how the last checkpoint lies on the disk. */
  public StoreLayout layout() {
    return engine.layout();
  }

  /** Does now what the store would do in the background if it stayed idle for long. */
  void mergeAsIfIdle() {
    engine.writable().mergeAsIfIdle();
  }

  /** Makes every commit so far survive a power loss. */
  public void sync() {
    engine.writable().sync();
  }

  /** Saves every commit so far in pages and drops its log, as happens by itself now and then. */
  public void checkpoint() {
    engine.writable().checkpoint();
  }

  /**
   * Merges the strata and rewrites every tree into full pages, with the store's {@linkplain
   * StoreOptions.Builder#compression compression}. It needs room for the copy. Reads, writes and
   * checkpoints go on. Most space comes back without it, in the background.
   */
  public void compact() {
    engine.writable().compact();
  }

  /**
   * Writes a durable copy of the store as it is at this instant, while reads and writes go on.
   *
   * @throws IllegalArgumentException if {@code target} exists and is not an empty directory
   */
  public void backup(Path target) {
    engine.backup(Objects.requireNonNull(target, "target"));
  }

  /**
   * Moves a read-only store and its maps on to every commit that has reached the writer's files.
   * Until then it shows the instant of its opening or last refresh. A writable store is always new.
   *
   * @return false if there is nothing new
   */
  public boolean refresh() {
    return engine.refresh();
  }

  /**
   * Syncs, makes a checkpoint, and releases the files and threads. A store that has failed is only
   * released. Closing twice does nothing.
   *
   * @throws StoreFailedException if that fails, or if a failure in the background has not been
   *     thrown yet; the store is closed all the same
   */
  @Override
  public void close() {
    engine.close();
  }
}
