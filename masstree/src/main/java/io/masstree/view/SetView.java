package io.masstree.view;

import java.util.AbstractSet;
import java.util.Collection;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The bulk operations of the keys and the entries, with elements compared by {@link Equality}. */
abstract class SetView<E> extends AbstractSet<E> {
  abstract Scope<?> scope();

  /** Returns the test for the elements that are among {@code others}. */
  abstract Predicate<E> in(Collection<?> others);

  /** Removes the elements that pass. A read-only map refuses only if one does. */
  abstract boolean removeWhere(Predicate<? super E> filter);

  abstract boolean isSameSet(Set<?> others);

  abstract int hash();

  @Override
  public final boolean removeAll(Collection<?> others) {
    if (scope().countUpTo(others.size() + 1L) <= others.size()) {
      return removeWhere(in(others));
    }
    boolean removed = false;
    for (Object other : others) {
      removed |= remove(other);
    }
    return removed;
  }

  @Override
  public final boolean retainAll(Collection<?> others) {
    return removeWhere(in(others).negate());
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other == this || (other instanceof Set<?> others && isSameSet(others));
  }

  @Override
  public final int hashCode() {
    return hash();
  }
}
