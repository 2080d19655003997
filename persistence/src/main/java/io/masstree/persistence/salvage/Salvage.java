package io.masstree.persistence.salvage;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.Compression;
import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Counters;
import io.masstree.persistence.page.Header;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.NewPageFile;
import io.masstree.persistence.page.PageOptions;
import io.masstree.persistence.page.Recount;
import io.masstree.persistence.page.StoreLocks;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.TreeCopier;
import io.masstree.persistence.tree.TreeWriter;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a store's pages from what is left of them.
 *
 * <p>The leaves below a damaged interior node are sought in all the files, and are in doubt unless
 * their count and checksums add up to what the node's parent says. Without a header or its catalog,
 * every map is in doubt.
 */
public final class Salvage implements AutoCloseable {
  /**
   * What a salvage made.
   *
   * @param logPosition that of the checkpoint that was found, or 0
   * @param checkpoint its number, or {@link Long#MAX_VALUE} if that is not known for sure
   * @param storeId that of the original, unless no header and no catalog is left
   */
  public record Result(
      List<AffectedRange> ranges,
      List<Damage> damage,
      long logPosition,
      long checkpoint,
      OptionalLong storeId) {}

  private static final String UNNAMED_MAP = "recovered-";

  private final Disk disk;
  private final Path directory;
  private final StoreLocks locks;
  private final Map<Integer, DataFile> files = new TreeMap<>();
  private final BlockReader source;

  private final Set<Damage> damage = new LinkedHashSet<>();
  private final List<AffectedRange> ranges = new ArrayList<>();
  private @Nullable Survivors survivors;
  private OptionalLong storeId = OptionalLong.empty();
  private long checkpoint = Long.MAX_VALUE;
  private long logPosition;

  private Salvage(Disk disk, Path directory) {
    this.disk = disk;
    this.directory = directory;
    this.locks = new StoreLocks(disk, directory);
    this.source = new BlockReader(directory, files::get);
  }

  /** Makes pages in the existing directory {@code target}, only reading {@code source}. */
  public static Result run(Disk disk, Path source, Path target) {
    try (Salvage salvage = new Salvage(disk, source)) {
      NewPageFile.Trees trees = salvage.find();
      long bytes = salvage.files.values().stream().mapToLong(file -> file.file().size()).sum();
      long fileBytes = PageOptions.of(0, Compression.LZ4).fileBytesAt(bytes);
      NewPageFile.create(disk, target, fileBytes, Compression.LZ4, trees);
      return salvage.result();
    }
  }

  /**
   * Takes hold of a checkpoint as any reader does, lest a running writer's work look like damage.
   */
  private NewPageFile.Trees find() {
    while (true) {
      damage.clear();
      DataFile pages = open(DataFile.PAGE_FILE);
      Header header = pages == null ? null : readHeaders(pages.file());
      DataFile.numbersIn(disk, directory).forEach(this::open);
      if (pages == null || header == null) {
        return target -> rebuild(true, target);
      }
      locks.tryPin(header.commit());
      storeId = OptionalLong.of(header.storeId());
      Catalog first = attempt(() -> header.readCatalog(source, header.catalog()));
      Catalog spare = attempt(() -> header.readCatalog(source, header.spareCatalog()));
      Catalog catalog = first != null ? first : spare;
      SpaceMap space = catalog == null ? null : attempt(() -> header.readSpaceMap(source, catalog));
      if (Header.readNewest(pages.file()).commit() != header.commit()) {
        continue;
      }
      if (catalog == null) {
        return target -> rebuild(false, target);
      }
      checkpoint = catalog.counters().checkpoint();
      return target -> copy(catalog, space, target);
    }
  }

  private @Nullable DataFile open(int number) {
    Path path = directory.resolve(DataFile.nameOf(number));
    if (!files.containsKey(number)) {
      try {
        files.put(number, new DataFile(number, new ForgivingFile(disk.open(path, Disk.Mode.READ))));
      } catch (StoreException e) {
        if (disk.exists(path)) {
          throw e;
        }
      }
    }
    return files.get(number);
  }

  private @Nullable Header readHeaders(DiskFile pages) {
    for (int i = 0; i < Header.COPIES; i++) {
      int copy = i;
      attempt(() -> Header.read(pages, copy));
    }
    return attempt(() -> Header.readNewest(pages));
  }

  private Catalog copy(Catalog catalog, @Nullable SpaceMap stored, TreeWriter target) {
    SpaceMap space = stored != null ? stored : Recount.of(catalog, source, metAgainInTheCopy -> {});
    MapRescue rescue = rescue(catalog, space, target);
    SortedMap<String, MapEntry> maps = new TreeMap<>();
    for (String name : catalog.namesByAge()) {
      maps.put(name, catalog.map(name).with(rescue.copy(name)));
    }
    ranges.addAll(rescue.ranges());
    logPosition = catalog.logPosition();
    return catalog.with(maps);
  }

  private MapRescue rescue(Catalog catalog, SpaceMap space, TreeWriter target) {
    TreeCopier copier = new TreeCopier(source, space, target);
    return new MapRescue(copier, catalog, this::survivors, found -> damage.add(found.damage()));
  }

  /** Goes by the newest catalog in the file, which may be outdated or never have been committed. */
  private Catalog rebuild(boolean headerLost, TreeWriter target) {
    if (!files.containsKey(DataFile.PAGE_FILE)) {
      attempt(() -> source.file(DataFile.PAGE_FILE));
    }
    Catalog found = survivors().newestCatalog();
    if (found != null) {
      storeId = OptionalLong.of(found.storeId());
    }
    Catalog rebuilt =
        found != null && headerLost && isLatest(found)
            ? copy(found, null, target)
            : fromLeaves(
                found != null ? found : Catalog.empty(storeId.orElseGet(Salvage::newId)), target);
    ranges.clear();
    for (String name : rebuilt.maps().keySet()) {
      ranges.add(new AffectedRange(name, KeyOrder.LEAST, null, AffectedRange.Kind.IN_DOUBT));
    }
    return rebuilt;
  }

  private static long newId() {
    return ThreadLocalRandom.current().nextLong();
  }

  private boolean isLatest(Catalog catalog) {
    return survivors().newestCheckpoint() <= catalog.counters().checkpoint()
        && files.keySet().containsAll(catalog.files().keySet());
  }

  private Catalog fromLeaves(Catalog known, TreeWriter target) {
    Catalog catalog = withUnnamedMaps(known);
    MapRescue rescue = rescue(catalog, new SpaceMap(), target);
    SortedMap<String, MapEntry> maps = new TreeMap<>();
    long nextMapId = known.counters().nextMapId();
    for (String name : catalog.namesByAge()) {
      maps.put(name, catalog.map(name).with(rescue.rebuild(name)));
      nextMapId = Math.max(nextMapId, catalog.map(name).id() + 1);
    }
    long newest = Math.max(known.counters().checkpoint(), survivors().newestCheckpoint());
    Counters counters = new Counters(newest, nextMapId, rescue.nextStratumId(), 1, 0);
    logPosition = known.logPosition();
    return new Catalog(known.storeId(), logPosition, counters, new TreeMap<>(), maps);
  }

  /** Adds the maps that are younger than the catalog, and so known only by their leaves. */
  private Catalog withUnnamedMaps(Catalog catalog) {
    SortedMap<String, MapEntry> maps = new TreeMap<>(catalog.maps());
    SortedMap<Long, MapEntry> unnamed = new TreeMap<>();
    for (Survivors.Leaf leaf : survivors().leaves()) {
      Origin origin = leaf.origin();
      long id = origin.mapId();
      if (id >= catalog.counters().nextMapId() && id < ByteReader.MAX_SERIAL - 1) {
        // The oldest leaf comes last. A fork's parent is unknown, so its family's first stands in.
        long parentId = origin.family() == id ? 0 : origin.family();
        unnamed.put(
            id,
            new MapEntry(
                id,
                origin.family(),
                parentId,
                origin.checkpoint(),
                MapSettings.DEFAULT,
                Roots.EMPTY));
      }
    }
    for (MapEntry map : unnamed.values()) {
      String name = UNNAMED_MAP + map.id();
      while (maps.putIfAbsent(name, map) != null) {
        name += "-" + map.id();
      }
    }
    return catalog.with(maps);
  }

  private Result result() {
    List<Damage> faults =
        damage.stream()
            .sorted(Comparator.comparing(Damage::file).thenComparingLong(Damage::offset))
            .toList();
    return new Result(joinNeighbours(ranges), faults, logPosition, checkpoint, storeId);
  }

  private static List<AffectedRange> joinNeighbours(List<AffectedRange> ranges) {
    Deque<AffectedRange> joined = new ArrayDeque<>();
    for (AffectedRange next : ranges) {
      AffectedRange last = joined.peekLast();
      boolean continues =
          last != null
              && last.map().equals(next.map())
              && last.kind() == next.kind()
              && Arrays.equals(last.to(), next.from());
      byte[] from = continues ? joined.removeLast().from() : next.from();
      joined.add(new AffectedRange(next.map(), from, next.to(), next.kind()));
    }
    return List.copyOf(joined);
  }

  private Survivors survivors() {
    if (survivors == null) {
      survivors = Survivors.scan(source, files.values());
    }
    return survivors;
  }

  private <T> @Nullable T attempt(Supplier<T> read) {
    try {
      return read.get();
    } catch (StoreDamagedException e) {
      damage.add(e.damage());
      return null;
    }
  }

  @Override
  public void close() {
    try (locks) {
      files.values().forEach(DataFile::close);
    }
  }
}
