package io.masstree.persistence.map;

import io.masstree.Change;
import io.masstree.persistence.map.RangeSet.Range;
import io.masstree.persistence.tree.PageTree;
import io.masstree.persistence.tree.TreeDiff;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two paged maps: that of their pages, corrected at the suspects, which are
 * the keys that an overlay of either map changes or hides.
 */
final class PagedDiff {
  /** A walk that is on a suspect, and ends before {@code end}. */
  private static final class Suspects {
    final Walk walk;
    final byte @Nullable [] end;

    Suspects(Walk walk, byte @Nullable [] end) {
      this.walk = walk;
      this.end = end;
    }
  }

  private final Contents older;
  private final Contents newer;
  private final PriorityQueue<Suspects> suspects =
      new PriorityQueue<>((a, b) -> Arrays.compareUnsigned(a.walk.key(), b.walk.key()));

  PagedDiff(Contents older, Contents newer) {
    this.older = older;
    this.newer = newer;
  }

  void suspect(Overlay overlay, PageTree pages) {
    for (Walk changes : List.of(overlay.puts(), overlay.tombstones())) {
      offer(new Suspects(changes, null), changes.seek(null, true, true));
    }
    for (Range range : overlay.cleared().all()) {
      Walk hidden = new CursorWalk(pages.cursor());
      offer(new Suspects(hidden, range.to), hidden.seek(range.from, true, true));
    }
  }

  void report(TreeDiff pages, Consumer<? super Change<byte[]>> action) {
    boolean more = pages.next();
    while (true) {
      byte[] suspect = nextSuspect();
      for (; more && Bounds.isBelow(pages.key(), suspect); more = pages.next()) {
        action.accept(Change.of(pages.key(), pages.before(), pages.after()));
      }
      if (suspect == null) {
        return;
      }
      if (more && Arrays.equals(pages.key(), suspect)) {
        more = pages.next();
      }
      byte[] before = older.get(suspect);
      byte[] after = newer.get(suspect);
      if (!Arrays.equals(before, after)) {
        action.accept(Change.of(suspect, before, after));
      }
    }
  }

  private byte @Nullable [] nextSuspect() {
    byte[] least = suspects.isEmpty() ? null : suspects.element().walk.key();
    while (!suspects.isEmpty() && Arrays.equals(suspects.element().walk.key(), least)) {
      Suspects source = suspects.remove();
      offer(source, source.walk.step());
    }
    return least;
  }

  private void offer(Suspects source, boolean found) {
    if (found && Bounds.isBelow(source.walk.key(), source.end)) {
      suspects.add(source);
    }
  }
}
