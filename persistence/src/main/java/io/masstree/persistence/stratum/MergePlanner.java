package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which strata to merge.
 *
 * <ul>
 *   <li>Strata go into the base once they weigh as much as the leaves that they would touch, so the
 *       base costs each byte about two writes, and at most half of what a scan reads is dead.
 *   <li>Until then, neighbours of like size become one, at least three times as large. A stack is
 *       so logarithmic in height, and so is the number of times that a byte is written.
 *   <li>A merge that must leave some of its sources to other versions copies shared data. It is due
 *       only if half of what it writes is its own: data that no other merge has copied before.
 * </ul>
 */
public final class MergePlanner {
  /** The allowance of a store that is taking writes. */
  public static final long BUSY = -1;

  /** The fewest strata of like size that are merged. */
  private static final int FAN_IN = 4;

  /** A merged stratum is at least this many times as large as any of its sources. */
  private static final int LEAST_GROWTH = 3;

  /** Shared strata are copied only to lower a stack that is this high. */
  private static final int HIGH_STACK = 12;

  /** A store with time to spare writes up to this many bytes for each that a merge settles. */
  private static final int IDLE_COST = 8;

  /** One map, and the number that it has in common with all that it may share blocks with. */
  public record Member(long family, Roots roots) {}

  private final List<Member> maps;
  private final long slack;
  private final boolean mayChangeBases;
  private final Map<Long, Integer> sharers = new HashMap<>();
  private final Map<Long, Integer> familySizes = new HashMap<>();

  /** Makes a planner for one checkpoint. Merges up to {@code slack} bytes count as free. */
  public MergePlanner(List<Member> maps, long slack, boolean mayChangeBases) {
    this.mayChangeBases = mayChangeBases;
    this.maps = maps;
    this.slack = slack;
    for (Member map : maps) {
      familySizes.merge(map.family, 1, Integer::sum);
      map.roots.strata().forEach(stratum -> sharers.merge(stratum.id, 1, Integer::sum));
    }
  }

  /**
   * Returns merges that are due, of which no two have a stratum in common.
   *
   * @param claimed the strata that running work has taken
   * @param allowance {@link #BUSY}, or else how many bytes a merge may write for any gain at all
   * @param maxCost the most bytes that one merge may write
   */
  public List<Merge> plan(Set<Long> claimed, long allowance, long maxCost) {
    List<Merge> merges = new ArrayList<>();
    Set<Long> taken = new HashSet<>(claimed);
    Set<Long> seen = new HashSet<>();
    for (Member map : maps) {
      List<Stratum> strata = map.roots.strata();
      for (int i = 0; i < strata.size() && seen.add(strata.get(i).id); i++) {
        boolean isForked = sharersOf(strata.get(i)) > (i == 0 ? 1 : sharersOf(strata.get(i - 1)));
        Merge merge = choose(map, i, isForked, taken, allowance, maxCost);
        if (merge != null) {
          merges.add(merge);
          merge.strata().forEach(stratum -> taken.add(stratum.id));
        }
      }
    }
    return merges;
  }

  /** Returns the most strata that any map has in running or due merges. */
  public int backlog(Set<Long> claimed) {
    Set<Long> waiting = new HashSet<>(claimed);
    for (Merge merge : plan(claimed, BUSY, Long.MAX_VALUE)) {
      merge.strata().forEach(stratum -> waiting.add(stratum.id));
    }
    int most = 0;
    for (Member map : maps) {
      int count = 0;
      for (Stratum stratum : map.roots.strata()) {
        count += waiting.contains(stratum.id) ? 1 : 0;
      }
      most = Math.max(most, count);
    }
    return most;
  }

  /**
   * Returns the largest merge that is due from one stratum down, or null.
   *
   * @param isForked whether versions branch off at the stratum, so that none will join it later
   */
  private @Nullable Merge choose(
      Member map, int newest, boolean isForked, Set<Long> taken, long allowance, long maxCost) {
    Roots roots = map.roots.beneath(newest);
    Run run = new Run(roots);
    Merge chosen = null;
    for (Stratum stratum : roots.strata()) {
      if (taken.contains(stratum.id)) {
        return chosen;
      }
      run.add(stratum, sharersOf(stratum) == sharersOf(roots.strata().get(0)));
      if (run.weight <= maxCost && isDueAsOne(run, isForked, allowance)) {
        chosen = new Merge(roots, run.count, false, run.weight);
      }
    }
    boolean isAlone = sharersOf(roots.strata().get(0)) == familySizes.getOrDefault(map.family, 0);
    long cost = run.weight + run.baseCost();
    return mayChangeBases && cost <= maxCost && isDueInBase(run, isAlone, allowance)
        ? new Merge(roots, run.count, true, cost)
        : chosen;
  }

  private boolean isDueAsOne(Run run, boolean isForked, long allowance) {
    boolean isTier = run.count >= FAN_IN && run.weight >= LEAST_GROWTH * run.heaviest;
    if (run.copiesShared) {
      return isTier && run.roots.strata().size() >= HIGH_STACK && 2 * run.own >= run.weight;
    }
    if (isTier || run.count < 2) {
      return isTier;
    }
    boolean isWorthwhile =
        IDLE_COST * (run.weight - run.heaviest) >= run.weight || run.weight <= slack;
    return (isWorthwhile && (isForked || allowance != BUSY)) || run.weight <= allowance;
  }

  private boolean isDueInBase(Run run, boolean isAlone, long allowance) {
    long baseCost = run.baseCost();
    double freed = run.removalWeight();
    if (!isAlone) {
      return 2 * (run.own + freed) >= run.weight + baseCost;
    }
    double gain = Math.max(run.weight, run.credit) + freed;
    return gain >= baseCost
        || run.weight + baseCost <= Math.max(slack, allowance)
        || (allowance != BUSY && IDLE_COST * gain >= baseCost);
  }

  private int sharersOf(Stratum stratum) {
    return sharers.getOrDefault(stratum.id, 0);
  }

  /** The sums over the newest strata of a stack. */
  private static final class Run {
    final Roots roots;
    int count;
    long weight;
    long heaviest;
    long credit;
    long own;
    long reach;
    long ownRemovals;
    boolean copiesShared;

    Run(Roots roots) {
      this.roots = roots;
    }

    /** Adds the next stratum, which the merge frees unless other versions keep it. */
    void add(Stratum stratum, boolean isFreed) {
      long left = stratum.credit;
      count++;
      weight += stratum.weight();
      heaviest = Math.max(heaviest, stratum.weight());
      credit += left;
      own += isFreed ? stratum.weight() : Math.min(left, stratum.weight());
      reach += stratum.reach();
      ownRemovals += isFreed || left > 0 ? stratum.removals : 0;
      copiesShared |= !isFreed;
    }

    /** Returns the most bytes of the base that merging all the strata into it writes again. */
    long baseCost() {
      Subtree base = roots.base();
      return base == null
          ? 0
          : (long) Math.min((double) base.weight(), (double) reach * PageTree.LEAF_SIZE);
    }

    /** A removal frees an entry, and spares writing it. */
    double removalWeight() {
      Subtree base = roots.base();
      return base == null ? 0 : 2.0 * ownRemovals * base.weight() / base.entries();
    }
  }
}
