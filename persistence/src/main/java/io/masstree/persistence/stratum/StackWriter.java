package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.Origin;
import io.masstree.persistence.tree.Role;
import io.masstree.persistence.tree.TreeMerge;
import io.masstree.persistence.tree.TreeWriter;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/** Writes what changes a stack: new changes on top of it, or a merge within it. */
public final class StackWriter {
  private final TreeWriter writer;
  private final LongSupplier ids;

  /** Makes a writer that names its strata by {@code ids}, none of which the store has used. */
  public StackWriter(TreeWriter writer, LongSupplier ids) {
    this.writer = writer;
    this.ids = ids;
  }

  /**
   * Saves changes in the base, if there are no strata and they touch few leaves for their size, or
   * else as a new stratum.
   *
   * @param slack the bytes of leaves that may be written beyond that, or -1 to keep off the base
   */
  public Roots save(Roots roots, Origin origin, Changes changes, long slack) {
    boolean mayMerge = slack >= 0 && roots.strata().isEmpty();
    if (roots.isEmpty()
        || (mayMerge && Spread.isNarrow(changes, writer.read(roots.base()), slack))) {
      TreeMerge merge = new TreeMerge(writer, roots.base(), Role.BASE, origin);
      changes.feed(merge);
      return new Roots(List.of(), merge.finish().root());
    }
    StratumWriter stratum = new StratumWriter(writer, origin, roots, changes.expectedKeys());
    changes.feed(stratum);
    return roots.under(stratum.finish(ids.getAsLong(), changes.growth()));
  }

  /** Starts a bulk load, which goes into the base if it may and there are no strata. */
  public StackLoad load(Roots roots, Origin origin, boolean mayChangeBase) {
    return new StackLoad(writer, roots, origin, mayChangeBase, ids);
  }

  /** Does some merges, of which no two have a stratum in common. */
  public Rewrite merge(List<Merge> merges) {
    Map<Long, Merged> byNewest = new HashMap<>();
    for (Merge merge : merges) {
      byNewest.put(merge.strata().get(0).id, merge.intoBase() ? intoBase(merge) : intoOne(merge));
    }
    writer.blocks().flush();
    return new MergedStrata(byNewest);
  }

  private Merged intoBase(Merge merge) {
    Origin origin = merge.strata().get(0).origin;
    TreeMerge base = new TreeMerge(writer, merge.roots().base(), Role.BASE, origin);
    new StackedTree(writer.nodes(), merge.roots()).feed(merge.count(), base);
    return new Merged(merge, new Roots(List.of(), base.finish().root()));
  }

  private Merged intoOne(Merge merge) {
    Origin origin = merge.strata().get(0).origin;
    long keys = 0;
    for (Stratum stratum : merge.strata()) {
      keys += stratum.changes == null ? 0 : stratum.changes.entries();
    }
    Roots beneath = merge.roots().beneath(merge.count());
    StratumWriter one = new StratumWriter(writer, origin, beneath, keys);
    new StackedTree(writer.nodes(), merge.roots()).feed(merge.count(), one);
    long growth = 0;
    long credit = 0;
    for (Stratum stratum : merge.strata()) {
      long own = stratum.growth;
      growth = own == Stratum.UNKNOWN || growth == Stratum.UNKNOWN ? Stratum.UNKNOWN : growth + own;
      credit = Math.min(credit + stratum.credit, Stratum.MAX_ESTIMATE);
    }
    List<Stratum> result = one.finish(ids.getAsLong(), growth);
    for (Stratum stratum : result) {
      stratum.credit = credit;
    }
    return new Merged(merge, new Roots(result, null));
  }

  /** A merge, and the base or the stratum that it gave. */
  private record Merged(Merge merge, Roots result) {}

  /** Each merge takes effect in every map that has the newest of its strata. */
  private record MergedStrata(Map<Long, Merged> byNewest) implements Rewrite {
    @Override
    public boolean findsItsSourcesIn(Collection<Roots> maps) {
      Set<Long> missing = new HashSet<>(byNewest.keySet());
      maps.forEach(map -> map.strata().forEach(stratum -> missing.remove(stratum.id)));
      return missing.isEmpty();
    }

    @Override
    public Roots applyTo(Roots roots) {
      List<Stratum> strata = roots.strata();
      for (int i = 0; i < strata.size(); i++) {
        Merged merged = byNewest.get(strata.get(i).id);
        if (merged != null) {
          merged.merge.strata().forEach(copied -> copied.credit = 0);
          Roots below = roots.beneath(i + merged.merge.count());
          Roots replaced =
              merged.merge.intoBase()
                  ? merged.result
                  : applyTo(below).under(merged.result.strata());
          return replaced.under(strata.subList(0, i));
        }
      }
      return roots;
    }
  }
}
