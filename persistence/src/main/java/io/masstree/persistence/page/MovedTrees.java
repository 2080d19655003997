package io.masstree.persistence.page;

import io.masstree.persistence.stratum.Rewrite;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.Branch;
import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Relocation;
import io.masstree.persistence.tree.Subtree;
import io.masstree.persistence.tree.TreeCopier;
import io.masstree.persistence.tree.TreeWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Trees that were written again elsewhere, each with the same entries as before. */
public final class MovedTrees implements Rewrite {
  /** By the address of the old root. */
  private final Map<Long, Subtree> moved = new HashMap<>();

  /** By id, so that the maps which share a stratum go on sharing one object. */
  private final Map<Long, Stratum> movedStrata = new HashMap<>();

  private MovedTrees() {}

  /** Returns the rewrite that changes nothing. */
  public static MovedTrees none() {
    return new MovedTrees();
  }

  /** Copies every tree of a pinned checkpoint into full nodes. */
  public static MovedTrees copy(Checkpoint source, TreeWriter target) {
    MovedTrees trees = new MovedTrees();
    TreeCopier copier = new TreeCopier(source.blocks(), source.space(), target);
    for (String name : source.catalog().namesByAge()) {
      MapEntry map = source.catalog().map(name);
      Subtree base = map.roots().base();
      if (base != null) {
        trees.copy(copier, base, map.originAt(base.block().checkpoint()));
      }
    }
    for (Stratum stratum : source.catalog().strata().values()) {
      trees.copy(copier, stratum.changes, stratum.origin);
      trees.copy(copier, stratum.ranges, stratum.origin);
    }
    return trees;
  }

  private void copy(TreeCopier copier, @Nullable Subtree root, Origin origin) {
    if (root != null && !moved.containsKey(root.block().address())) {
      Subtree copy =
          copier.copy(List.of(Branch.root(root)), root.role(), origin, TreeCopier.FAIL).root();
      moved.put(root.block().address(), Objects.requireNonNull(copy));
    }
  }

  /** Moves the blocks of a pinned checkpoint out of some of its files. */
  public static MovedTrees relocate(
      Checkpoint source, NavigableSet<Integer> files, TreeWriter target) {
    MovedTrees trees = new MovedTrees();
    Relocation relocation = new Relocation(target, files, source.space());
    Set<Long> seen = new HashSet<>();
    for (Subtree root : source.catalog().roots()) {
      Subtree moved = seen.add(root.block().address()) ? relocation.move(root) : root;
      if (!Subtree.areSame(moved, root)) {
        trees.moved.put(root.block().address(), moved);
      }
    }
    return trees;
  }

  @Override
  public boolean findsItsSourcesIn(Collection<Roots> maps) {
    Set<Long> missing = new HashSet<>(moved.keySet());
    Consumer<@Nullable Subtree> found =
        root -> missing.remove(root == null ? -1 : root.block().address());
    for (Roots map : maps) {
      found.accept(map.base());
      for (Stratum stratum : map.strata()) {
        found.accept(stratum.changes);
        found.accept(stratum.ranges);
      }
    }
    return missing.isEmpty();
  }

  @Override
  public Roots applyTo(Roots roots) {
    List<Stratum> strata = new ArrayList<>();
    for (Stratum stratum : roots.strata()) {
      strata.add(
          movedStrata.computeIfAbsent(
              stratum.id,
              id -> stratum.movedTo(newRoot(stratum.changes), newRoot(stratum.ranges))));
    }
    return new Roots(strata, newRoot(roots.base()));
  }

  Catalog applyTo(Catalog catalog) {
    SortedMap<String, MapEntry> maps = new TreeMap<>(catalog.maps());
    maps.replaceAll((name, map) -> map.with(applyTo(map.roots())));
    return catalog.with(maps);
  }

  private @Nullable Subtree newRoot(@Nullable Subtree root) {
    return root == null ? null : moved.getOrDefault(root.block().address(), root);
  }
}
