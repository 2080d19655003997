package io.masstree.persistence.stratum;

import io.masstree.Change;
import io.masstree.persistence.tree.KeyOrder;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeDiff;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two versions of a map, at the cost of what they do not share.
 *
 * <p>The suspects are the keys that an unshared stratum changes or hides, and those at which the
 * bases differ. Each is looked up on both sides. Without strata, the bases' difference is all.
 */
public final class StackDiff {
  /** A scan that is on a suspect, and ends before {@code end}. */
  private static final class Suspects {
    final Scan scan;
    final byte @Nullable [] end;

    Suspects(Scan scan, byte @Nullable [] end) {
      this.scan = scan;
      this.end = end;
    }
  }

  private final MapReader older;
  private final MapReader newer;
  private final PriorityQueue<Suspects> suspects =
      new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(a.scan.key(), b.scan.key()));
  private boolean basesDecide = true;

  /** Starts to compare two versions, which must not change meanwhile. */
  public StackDiff(MapReader older, MapReader newer) {
    this.older = older;
    this.newer = newer;
  }

  /** Hands {@code action} the changes from one tree to another of the same store, in key order. */
  public static void report(
      StackedTree older, StackedTree newer, Consumer<? super Change<byte[]>> action) {
    new StackDiff(older, newer).reportOver(older, newer, action);
  }

  /** Adds keys that either version has changed above its stored tree. */
  public void suspect(Scan keys) {
    offer(new Suspects(keys, null), keys.seek(null, true, true));
  }

  /** Adds ranges that one version has removed above its stored tree. */
  public void suspect(List<Range> removed, boolean byOlder) {
    for (Range range : removed) {
      Scan others = (byOlder ? newer : older).scan();
      basesDecide = false;
      offer(new Suspects(others, range.to), others.seek(range.from, true, true));
    }
  }

  /** Hands {@code action} the changes in key order, given the stored trees of the two versions. */
  public void reportOver(
      StackedTree olderTree, StackedTree newerTree, Consumer<? super Change<byte[]>> action) {
    List<Stratum> olderStrata = olderTree.roots().strata();
    int olderOwn = 0;
    while (olderOwn < olderStrata.size()
        && newerTree.roots().indexOf(olderStrata.get(olderOwn).id) < 0) {
      olderOwn++;
    }
    boolean sharesStratum = olderOwn < olderStrata.size();
    int newerOwn =
        sharesStratum
            ? newerTree.roots().indexOf(olderStrata.get(olderOwn).id)
            : newerTree.roots().strata().size();
    suspect(olderTree, olderOwn, true);
    suspect(newerTree, newerOwn, false);
    PageTree olderBase = olderTree.base();
    report(olderBase.diff(sharesStratum ? olderBase : newerTree.base()), action);
  }

  private void suspect(StackedTree tree, int strata, boolean isOlder) {
    if (strata > 0) {
      suspect(tree.changes(strata));
      suspect(tree.removedRanges(strata, Range.ALL), isOlder);
    }
  }

  private void report(TreeDiff bases, Consumer<? super Change<byte[]>> action) {
    boolean more = bases.next();
    while (true) {
      byte[] suspect = nextSuspect();
      for (; more && KeyOrder.below(bases.key(), suspect); more = bases.next()) {
        if (basesDecide) {
          action.accept(Change.of(bases.key(), bases.before(), bases.after()));
        } else {
          compare(bases.key(), action);
        }
      }
      if (suspect == null) {
        return;
      }
      if (more && Arrays.equals(bases.key(), suspect)) {
        more = bases.next();
      }
      compare(suspect, action);
    }
  }

  private void compare(byte[] key, Consumer<? super Change<byte[]>> action) {
    byte[] before = older.get(key);
    byte[] after = newer.get(key);
    if (!Arrays.equals(before, after)) {
      action.accept(Change.of(key, before, after));
    }
  }

  private byte @Nullable [] nextSuspect() {
    byte[] least = suspects.isEmpty() ? null : suspects.element().scan.key();
    while (!suspects.isEmpty() && Arrays.equals(suspects.element().scan.key(), least)) {
      Suspects source = suspects.remove();
      offer(source, source.scan.step());
    }
    return least;
  }

  private void offer(Suspects source, boolean found) {
    if (found && KeyOrder.below(source.scan.key(), source.end)) {
      suspects.add(source);
    }
  }
}
