package io.masstree.persistence.engine;

import io.masstree.persistence.Durability;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.StoreLayout;
import io.masstree.persistence.StoreMetrics;
import io.masstree.persistence.StoreStats;
import io.masstree.persistence.commit.Headroom;
import io.masstree.persistence.commit.Health;
import io.masstree.persistence.commit.MapHost;
import io.masstree.persistence.commit.Mutex;
import io.masstree.persistence.commit.Timeline;
import io.masstree.persistence.commit.Version;
import io.masstree.persistence.commit.Versions;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.monitor.Meters;
import io.masstree.persistence.monitor.Monitor;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.NodeCache;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An open store: what a writable and a read-only one have in common. */
public abstract sealed class Engine implements MapHost, AutoCloseable
    permits ReadOnlyEngine, WritableEngine {
  final StoreDirectory directory;
  final PageFile pages;
  final OpenMaps maps;
  final boolean paged;
  final Health health;
  final Resources resources;
  final Meters meters;
  private final Monitor monitor;
  final Versions versions = new Versions();
  final Timeline timeline = new Timeline();

  /** Fair, or a writer that holds it through one sync after another would starve all others. */
  final Mutex commitLock = new Mutex();

  Engine(StoreDirectory directory, PageFile pages, StagedMaps staged, Opening opening) {
    this.directory = directory;
    this.pages = pages;
    this.maps = new OpenMaps(staged, timeline);
    this.paged = opening.paged;
    this.resources = opening.resources;
    this.meters = opening.meters;
    this.monitor = new Monitor(directory.path(), this::metrics);
    this.health = new Health(directory.path(), paged ? "" : Residence.ADVICE_AFTER_FAILURE);
  }

  /** Makes the store known outside itself, once it is whole. Closing undoes that. */
  void start(@Nullable String jmxName) {
    monitor.start(jmxName);
  }

  /** Returns the store's counters, also once it has failed or is closed. */
  public final StoreMetrics metrics() {
    NodeCache cache = pages.options().cache();
    return meters.read(cache.leafHits(), cache.leafMisses(), cache.size());
  }

  /** Returns this engine, or throws {@link UnsupportedOperationException} if it is read-only. */
  public abstract WritableEngine writable();

  /** Moves a read-only store on to the newest commits, and returns whether there were any. */
  public abstract boolean refresh();

  /** Returns the map of that name. A writable store creates it if need be. */
  public abstract MapSlot map(String name);

  /** Returns the map of that name, after checking the names of its codecs. */
  public abstract MapSlot map(String name, String keyCodec, String valueCodec);

  /** Returns the level that every commit which readers can see has reached. */
  abstract Durability reached();

  /** Returns copies of the maps, of which no changes are set aside, and pins their checkpoint. */
  abstract StagedMaps pinnedCopy();

  /** Returns the length of the log since the last cut. Needs the commit lock. */
  abstract long logBytes();

  @Override
  public abstract void close();

  /** Returns the map of that name, or null. */
  public final @Nullable MapSlot find(String name) {
    health.checkOpen();
    return maps.find(Objects.requireNonNull(name, "name"));
  }

  /** Returns the map of that name, or else an empty one that is not in the store yet. */
  final MapSlot findOrMake(String name, MapSettings settings) {
    MapSlot slot = maps.find(name);
    return slot != null ? slot : new MapSlot(name, settings, Contents.empty(paged));
  }

  final MapSlot require(String name) {
    MapSlot slot = find(name);
    if (slot == null) {
      throw new NoSuchElementException("there is no map named '" + name + "'");
    }
    return slot;
  }

  /** Returns whether a map has these codecs, or false if it has none. Throws if it has others. */
  static boolean hasCodecs(MapSlot slot, String keyCodec, String valueCodec) {
    return hasCodecs(slot.name(), slot.settings(), keyCodec, valueCodec);
  }

  static boolean hasCodecs(String map, MapSettings settings, String keyCodec, String valueCodec) {
    if (settings.keyCodec().isEmpty()) {
      return false;
    }
    if (!settings.keyCodec().equals(keyCodec) || !settings.valueCodec().equals(valueCodec)) {
      throw new IllegalArgumentException(
          "the map '%s' has keys in '%s' and values in '%s', not in '%s' and '%s'"
              .formatted(map, settings.keyCodec(), settings.valueCodec(), keyCodec, valueCodec));
    }
    return true;
  }

  @Override
  public final Version branch(MapSlot slot, boolean readOnly) {
    return betweenCommits(() -> versions.open(slot, readOnly));
  }

  /** Returns snapshots, of one instant, of the named maps or else of all. */
  public final List<Version> snapshots(@Nullable List<String> names) {
    return betweenCommits(
        () -> {
          Collection<MapSlot> slots =
              names == null ? maps.all() : names.stream().map(this::require).toList();
          return slots.stream().map(slot -> versions.open(slot, true)).toList();
        });
  }

  /** Describes the maps, in order of name. */
  public final List<MapInfo> describe() {
    List<Described> all = betweenCommits(() -> maps.all().stream().map(this::describe).toList());
    try {
      return all.stream()
          .map(Described::finish)
          .sorted(Comparator.comparing(MapInfo::name))
          .toList();
    } finally {
      all.forEach(Described::close);
    }
  }

  /** A map at one instant. If its size needs lookups, they wait until the commit lock is free. */
  private record Described(
      MapSlot slot, MapSettings settings, long size, @Nullable Version version) {
    MapInfo finish() {
      return infoOf(slot, settings, version == null ? size : version.slot().size());
    }

    void close() {
      if (version != null) {
        version.close();
      }
    }
  }

  private Described describe(MapSlot slot) {
    return slot.contents().knowsSize()
        ? new Described(slot, slot.settings(), slot.size(), null)
        : new Described(slot, slot.settings(), 0, versions.open(slot, true));
  }

  private static MapInfo infoOf(MapSlot slot, MapSettings settings, long size) {
    boolean typed = !settings.keyCodec().isEmpty();
    return new MapInfo(
        slot.name(),
        size,
        settings.readOnly(),
        typed ? settings.keyCodec() : null,
        typed ? settings.valueCodec() : null);
  }

  /** Returns the store's sizes. */
  public final StoreStats stats() {
    List<MapInfo> infos = describe();
    return new StoreStats(
        infos.size(),
        infos.stream().mapToLong(MapInfo::size).sum(),
        maps.checkpoint().number(),
        pages.fileBytes(),
        pages.freeBytes(),
        betweenCommits(this::logBytes),
        pages.bytesWritten());
  }

  /** Returns how the current checkpoint is laid out. */
  public final StoreLayout layout() {
    health.checkOpen();
    Checkpoint checkpoint = maps.checkpoint();
    Catalog catalog = checkpoint.catalog();
    Collection<Stratum> strata = catalog.strata().values();
    return new StoreLayout(
        checkpoint.header().format(),
        catalog.dataFiles().size(),
        strata.size(),
        catalog.maps().values().stream()
            .mapToInt(map -> map.roots().strata().size())
            .max()
            .orElse(0),
        strata.stream()
            .mapToLong(stratum -> stratum.changes == null ? 0 : stratum.changes.entries())
            .sum(),
        catalog.counters().bytesWritten());
  }

  /** Copies the store as it is now into a new directory, while commits go on. */
  public final void backup(Path path) {
    Headroom.requireStack();
    StoreDirectory target = new StoreDirectory(directory.disk(), path);
    StagedMaps staged = pinnedCopy();
    try {
      target.createAsCopyOf(directory);
      staged.checkpoint().copyTo(target.disk(), path, pages.options().compression());
      try (PageFile copy = Upkeep.openCopy(target, pages.options().compression())) {
        Upkeep.completeCopy(target, copy, staged);
      }
    } finally {
      staged.checkpoint().unpin();
    }
  }

  /** Does the work of {@link #pinnedCopy}, once no changes are set aside. */
  final StagedMaps copyMaps() {
    return betweenCommits(
        () -> {
          Checkpoint checkpoint = maps.checkpoint();
          StagedMaps staged = StagedMaps.copyOf(maps.all(), checkpoint, paged);
          if (!checkpoint.tryPin()) {
            throw new AssertionError("the checkpoint of the open maps has expired");
          }
          return staged;
        });
  }

  final <T> T betweenCommits(Supplier<T> action) {
    return commitLock.call(
        () -> {
          health.checkOpen();
          return action.get();
        });
  }

  /** Makes every later call fail. */
  final void markClosed() {
    commitLock.run(health::markClosed);
  }

  /**
   * Closes the maps before the file, so that a reader meets no other reason than the closing. It is
   * repeatable.
   */
  final void release() {
    maps.close(health.whyClosed());
    versions.closeAll(health.whyClosed());
    pages.close();
    monitor.stop();
  }
}
