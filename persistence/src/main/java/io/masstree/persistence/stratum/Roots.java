package io.masstree.persistence.stratum;

import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The trees that make up one map.
 *
 * @param strata the newest first
 * @param base the tree beneath them, or null if that is empty
 */
public record Roots(List<Stratum> strata, @Nullable Subtree base) {
  public static final Roots EMPTY = new Roots(List.of(), null);

  /** Returns whether there is no tree. With strata, a map may be empty all the same. */
  public boolean isEmpty() {
    return base == null && strata.isEmpty();
  }

  /** Returns what lies beneath the newest {@code count} strata. */
  public Roots beneath(int count) {
    return new Roots(strata.subList(count, strata.size()), base);
  }

  /** Returns these roots under more strata, the newest first. */
  Roots under(List<Stratum> newer) {
    List<Stratum> all = new ArrayList<>(newer);
    all.addAll(strata);
    return new Roots(all, base);
  }

  /** Returns the place of a stratum, or -1. */
  int indexOf(long id) {
    for (int i = 0; i < strata.size(); i++) {
      if (strata.get(i).id == id) {
        return i;
      }
    }
    return -1;
  }
}
