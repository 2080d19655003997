package io.masstree.persistence.stratum;

import java.util.Collection;

/** New trees that hold what some trees of a checkpoint hold, and can take their place later. */
public interface Rewrite {
  /** Returns whether a later checkpoint still has all the trees that were read. */
  boolean findsItsSourcesIn(Collection<Roots> maps);

  /** Returns a map's roots with the new trees in place of the old. It is repeatable. */
  Roots applyTo(Roots roots);
}
