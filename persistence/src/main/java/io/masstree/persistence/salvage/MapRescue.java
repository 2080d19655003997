package io.masstree.persistence.salvage;

import io.masstree.persistence.AffectedRange;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeCopier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies the maps of a damaged store, and notes what each has lost.
 *
 * <p>What is missing from a base is lost. What is missing from a stratum may have hidden older
 * entries, which now show again, so its range is in doubt.
 */
final class MapRescue {
  private final TreeCopier copier;
  private final Catalog catalog;
  private final Supplier<Survivors> survivors;
  private final Consumer<StoreDamagedException> onDamage;

  /** By the address of the old root, so that the maps which shared a tree still do. */
  private final Map<Long, TreeCopier.Copy> copies = new HashMap<>();

  private final Map<Long, Stratum> strata = new HashMap<>();
  private final List<AffectedRange> ranges = new ArrayList<>();
  private long nextStratumId;

  MapRescue(
      TreeCopier copier,
      Catalog catalog,
      Supplier<Survivors> survivors,
      Consumer<StoreDamagedException> onDamage) {
    this.copier = copier;
    this.catalog = catalog;
    this.survivors = survivors;
    this.onDamage = onDamage;
    this.nextStratumId = catalog.counters().nextStratumId();
  }

  List<AffectedRange> ranges() {
    return ranges;
  }

  long nextStratumId() {
    return nextStratumId;
  }

  /** Copies the trees that the catalog gives a map. What each stratum adds is counted anew. */
  Roots copy(String name) {
    MapEntry map = catalog.map(name);
    Subtree base = map.roots().base();
    Subtree newBase =
        base == null ? null : copy(name, base, map.originAt(base.block().checkpoint()));
    List<Stratum> stack = new ArrayList<>();
    for (Stratum stratum : map.roots().strata()) {
      Subtree changes = copy(name, stratum.changes, stratum.origin);
      Subtree removed = copy(name, stratum.ranges, stratum.origin);
      stack.add(
          strata.computeIfAbsent(
              stratum.id, id -> new Stratum(id, stratum.origin, changes, removed)));
    }
    return new Roots(stack, newBase);
  }

  private @Nullable Subtree copy(String name, @Nullable Subtree root, Origin origin) {
    if (root == null) {
      return null;
    }
    TreeCopier.Copy copy = copies.get(root.block().address());
    if (copy == null || (copy.root() != null && copy.root().role() != root.role())) {
      LeafFinder finder = new LeafFinder(catalog.map(name), origin);
      copy = copier.copy(List.of(Branch.root(root)), root.role(), origin, finder);
      copies.put(root.block().address(), copy);
    }
    for (TreeCopier.Gap gap : copy.gaps()) {
      boolean isLost =
          gap.harm() == TreeCopier.Harm.VALUE_LOST
              || (gap.harm() == TreeCopier.Harm.LEAVES_LOST && root.role() == Role.BASE);
      // A lost range may have ended anywhere.
      byte[] to = root.role() == Role.RANGES ? null : gap.to();
      ranges.add(
          new AffectedRange(
              name,
              gap.from(),
              to,
              isLost ? AffectedRange.Kind.LOST : AffectedRange.Kind.IN_DOUBT));
    }
    return copy.root();
  }

  /** Builds a map from its leaves alone: the newest base, under the strata that came after it. */
  Roots rebuild(String name) {
    MapEntry map = catalog.map(name);
    Lineage lineage = new Lineage(map, catalog);
    List<Branch> base =
        survivors.get().newest(leaf -> leaf.role() == Role.BASE && lineage.mayInclude(leaf));
    long merged =
        base.stream().mapToLong(leaf -> leaf.subtree.block().checkpoint()).max().orElse(0);
    List<Origin> later =
        survivors.get().leaves().stream()
            .filter(leaf -> leaf.role() != Role.BASE && lineage.mayInclude(leaf))
            .map(Survivors.Leaf::origin)
            .filter(origin -> origin.checkpoint() > merged && origin.family() == map.family())
            .distinct()
            .toList();
    List<Stratum> stack = new ArrayList<>();
    for (Origin origin : later) {
      Subtree changes = rebuild(map, Role.CHANGES, origin);
      stack.add(new Stratum(nextStratumId++, origin, changes, rebuild(map, Role.RANGES, origin)));
    }
    Origin origin = map.originAt(merged);
    return new Roots(
        stack, copier.copy(base, Role.BASE, origin, new LeafFinder(map, origin)).root());
  }

  private @Nullable Subtree rebuild(MapEntry map, Role role, Origin origin) {
    List<Branch> leaves =
        survivors.get().newest(leaf -> leaf.role() == role && leaf.origin().equals(origin));
    return copier.copy(leaves, role, origin, new LeafFinder(map, origin)).root();
  }

  /** Looks through all the files for the leaves of one tree. */
  private final class LeafFinder implements TreeCopier.Rescue {
    private final MapEntry map;
    private final Origin origin;

    LeafFinder(MapEntry map, Origin origin) {
      this.map = map;
      this.origin = origin;
    }

    @Override
    public void onDamage(StoreDamagedException found) {
      onDamage.accept(found);
    }

    @Override
    public List<Branch> leavesOf(Branch damaged) {
      Lineage lineage = new Lineage(map, catalog);
      Role role = damaged.subtree.role();
      return survivors
          .get()
          .newest(
              leaf ->
                  leaf.role() == role
                      && isNoNewer(leaf.block(), damaged.subtree.block())
                      && (role == Role.BASE
                          ? lineage.mayInclude(leaf)
                          : leaf.origin().equals(origin))
                      && KeyOrder.atMost(damaged.low, leaf.branch().low)
                      && KeyOrder.atMost(leaf.branch().high, damaged.high));
    }

    /** Nothing in a copy-on-write subtree is newer than its root. */
    private static boolean isNoNewer(BlockRef leaf, BlockRef root) {
      return leaf.checkpoint() <= root.checkpoint()
          && (root.file() == DataFile.PAGE_FILE
              ? leaf.file() == DataFile.PAGE_FILE
              : leaf.address() < root.address());
    }
  }
}
