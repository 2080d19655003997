package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Iterator;
import java.util.NoSuchElementException;

/**
 * Iterates over what {@link #elementAt} makes of each entry. The cursor keeps the entry that {@link
 * #hasNext} found, so {@link #next} returns it even if it has been removed since.
 *
 * <p>If {@link #next} cannot decode an entry it still passes it, so {@link #remove} can drop it.
 */
abstract class ViewIterator<V, E> implements Iterator<E> {
  private final Scope<V> scope;
  private final Cursor<V> cursor;

  /** Marks the key last returned before the cursor leaves it: remove may follow hasNext. */
  private final KeyProbe keys;

  private boolean lookedAhead;
  private boolean found;
  private boolean removable;

  ViewIterator(Scope<V> scope) {
    this.scope = scope;
    this.cursor = scope.cursor();
    this.keys = KeyProbe.of(cursor);
  }

  /** A method and not a function, so that the JIT knows it from the class of the iterator. */
  abstract E elementAt(Cursor<V> cursor);

  @Override
  public final boolean hasNext() {
    if (!lookedAhead) {
      if (removable) {
        keys.markKey();
      }
      found = scope.advance(cursor);
      lookedAhead = true;
    }
    return found;
  }

  @Override
  public final E next() {
    if (!(lookedAhead ? found : hasNext())) {
      throw new NoSuchElementException();
    }
    lookedAhead = false;
    removable = true;
    return elementAt(cursor);
  }

  @Override
  public final void remove() {
    OrderedMap<V> map = scope.writableMap();
    if (!removable) {
      throw new IllegalStateException("remove() must follow a call of next()");
    }
    map.delete(lookedAhead ? keys.markedKey() : cursor.key());
    removable = false;
  }
}
