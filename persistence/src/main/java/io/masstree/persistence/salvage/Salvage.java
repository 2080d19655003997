package io.masstree.persistence.salvage;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.Damage;
import io.masstree.persistence.RepairReport;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockReader;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.BlockWriter;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.Header;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.page.NewPageFile;
import io.masstree.persistence.page.PageFile;
import io.masstree.persistence.page.StoreLocks;
import io.masstree.persistence.page.TreeCopier;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.KeyOrder;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a page file from what is left of one.
 *
 * <p>The keys of a damaged leaf or value are lost. The leaves below a damaged interior node are
 * sought in the whole file, and are in doubt unless their count and checksums add up to what the
 * node's parent says. Without a header or its catalog, every map is in doubt.
 */
public final class Salvage {
  /**
   * What a salvage made.
   *
   * @param logPosition that of the checkpoint that was found, or 0
   * @param checkpoint its number, or {@link Long#MAX_VALUE} if no header is left
   * @param storeId that of the original, unless no header and no catalog is left
   */
  public record Result(
      RepairReport report, long logPosition, long checkpoint, OptionalLong storeId) {}

  private static final String UNNAMED_MAP = "recovered-";

  private final BlockReader source;
  private final Set<Damage> damage = new LinkedHashSet<>();
  private final List<AffectedRange> ranges = new ArrayList<>();
  private @Nullable Survivors survivors;
  private OptionalLong storeId = OptionalLong.empty();
  private Catalog result = Catalog.empty(ThreadLocalRandom.current().nextLong());

  private Salvage(DiskFile file) {
    this.source = new BlockReader(new ForgivingFile(file));
  }

  /** Makes a page file in the existing directory {@code target}, only reading {@code source}. */
  public static Result run(Disk disk, Path source, Path target) {
    try (StoreLocks locks = new StoreLocks(disk, source);
        DiskFile file = disk.open(source.resolve(PageFile.NAME), Disk.Mode.READ)) {
      Salvage salvage = new Salvage(file);
      Header header = salvage.pinHeader(locks);
      NewPageFile.create(disk, target, 1, (blocks, space) -> salvage.write(header, blocks, space));
      return salvage.result(header == null ? Long.MAX_VALUE : header.checkpoint());
    }
  }

  /** Pins as any reader does, lest a running writer's work look like damage. */
  private @Nullable Header pinHeader(StoreLocks locks) {
    for (int i = 0; i < Header.COPIES; i++) {
      int copy = i;
      attempt(() -> Header.read(source.file(), copy));
    }
    Header header = attempt(() -> Header.readNewest(source.file()));
    while (header != null) {
      locks.tryPin(header.checkpoint());
      Header again = Header.readNewest(source.file());
      if (again.equals(header)) {
        break;
      }
      header = again;
    }
    return header;
  }

  private Catalog write(@Nullable Header header, BlockWriter target, SpaceMap space) {
    Catalog catalog = null;
    if (header != null) {
      storeId = OptionalLong.of(header.storeId());
      for (BlockRef copy : List.of(header.catalog(), header.spareCatalog())) {
        Catalog found = attempt(() -> source.decode(copy, Block.Kind.CATALOG, Catalog::read));
        catalog = catalog != null ? catalog : found;
      }
    }
    SpaceMap live = header == null ? null : attempt(() -> header.readSpaceMap(source));
    BitSet livePages = live == null ? null : live.usedPages();
    result =
        catalog != null
            ? copy(catalog, livePages, target, space)
            : rebuild(header == null, livePages, target, space);
    return result;
  }

  private Catalog copy(Catalog catalog, @Nullable BitSet live, BlockWriter target, SpaceMap space) {
    TreeCopier copier = new TreeCopier(source, target, space, new LeafFinder(catalog, live));
    Catalog copy = copier.copy(catalog);
    ranges.addAll(copier.ranges());
    return copy;
  }

  /** Goes by the newest catalog in the file, which may be outdated or never have been committed. */
  private Catalog rebuild(
      boolean headerLost, @Nullable BitSet live, BlockWriter target, SpaceMap space) {
    Catalog found = survivors().newestCatalog();
    if (found != null) {
      storeId = OptionalLong.of(found.storeId());
    }
    Catalog rebuilt;
    if (found != null && headerLost && survivors().hasLatestCatalog()) {
      rebuilt = copy(found, null, target, space);
    } else {
      Catalog known = found != null ? found : Catalog.empty(storeId.orElse(result.storeId()));
      rebuilt = fromLeaves(withUnnamedMaps(known), live, target, space);
    }
    ranges.clear();
    for (String name : rebuilt.maps().keySet()) {
      ranges.add(new AffectedRange(name, KeyOrder.LEAST, null, AffectedRange.Kind.IN_DOUBT));
    }
    return rebuilt;
  }

  private Catalog fromLeaves(
      Catalog catalog, @Nullable BitSet live, BlockWriter target, SpaceMap space) {
    LeafFinder finder = new LeafFinder(catalog, live);
    TreeCopier copier = new TreeCopier(source, target, space, finder);
    SortedMap<String, MapEntry> maps = new TreeMap<>();
    for (String name : catalog.namesByAge()) {
      MapEntry map = catalog.map(name);
      List<Branch> leaves = finder.leavesWithin(map, KeyOrder.LEAST, null, Long.MAX_VALUE);
      maps.put(name, copier.copy(name, map, leaves));
    }
    return catalog.with(maps);
  }

  /** Adds the maps that are younger than the catalog, and so known only by their leaves. */
  private Catalog withUnnamedMaps(Catalog catalog) {
    SortedMap<String, MapEntry> maps = new TreeMap<>(catalog.maps());
    SortedMap<Long, MapEntry> unnamed = new TreeMap<>();
    for (Survivors.Leaf leaf : survivors().leaves()) {
      long id = leaf.mapId();
      if (id >= catalog.nextMapId()) {
        // The oldest leaf comes last. A fork's parent is unknown, so its family's first stands in.
        long parentId = leaf.family() == id ? 0 : leaf.family();
        long inheritsUpTo = leaf.block().checkpoint();
        unnamed.put(
            id, new MapEntry(id, leaf.family(), parentId, inheritsUpTo, MapSettings.DEFAULT, null));
      }
    }
    for (MapEntry map : unnamed.values()) {
      String name = UNNAMED_MAP + map.id();
      while (maps.putIfAbsent(name, map) != null) {
        name += "-" + map.id();
      }
    }
    long nextMapId = unnamed.isEmpty() ? catalog.nextMapId() : unnamed.lastKey() + 1;
    return new Catalog(catalog.storeId(), catalog.logPosition(), nextMapId, maps);
  }

  private Result result(long checkpoint) {
    List<Damage> faults = damage.stream().sorted(Comparator.comparingLong(Damage::offset)).toList();
    RepairReport report =
        new RepairReport(result.maps().size(), result.entries(), joinNeighbours(ranges), faults);
    return new Result(report, result.logPosition(), checkpoint, storeId);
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
      survivors = Survivors.scan(source);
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

  private final class LeafFinder implements TreeCopier.Rescue {
    private final Catalog catalog;
    private final @Nullable BitSet livePages;

    LeafFinder(Catalog catalog, @Nullable BitSet livePages) {
      this.catalog = catalog;
      this.livePages = livePages;
    }

    @Override
    public void onDamage(StoreDamagedException found) {
      damage.add(found.damage());
    }

    @Override
    public List<Branch> leavesOf(MapEntry map, Branch damaged) {
      // Nothing in a copy-on-write subtree is newer than its root.
      return leavesWithin(map, damaged.low, damaged.high, damaged.subtree.block().checkpoint());
    }

    List<Branch> leavesWithin(MapEntry map, byte[] low, byte @Nullable [] high, long checkpoint) {
      Lineage lineage = new Lineage(map, catalog);
      return survivors()
          .newest(
              leaf ->
                  leaf.block().checkpoint() <= checkpoint
                      && (livePages == null || livePages.get(leaf.block().page()))
                      && lineage.mayInclude(leaf)
                      && KeyOrder.atMost(low, leaf.branch().low)
                      && KeyOrder.atMost(leaf.branch().high, high));
    }
  }
}
