package io.masstree.persistence.stratum;

import java.util.List;

/**
 * A merge of neighbouring strata, into one stratum or into the base beneath them.
 *
 * @param roots the stack from the newest of the strata down
 * @param count the number of strata
 * @param cost about how many bytes it writes, before compression
 */
public record Merge(Roots roots, int count, boolean intoBase, long cost) {
  public List<Stratum> strata() {
    return roots.strata().subList(0, count);
  }
}
