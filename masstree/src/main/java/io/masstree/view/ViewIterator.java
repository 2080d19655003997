package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.Function;

/**
 * Iterates over what {@code element} makes of each entry. The cursor keeps the entry that {@link
 * #hasNext} found, so {@link #next} returns it even if it has been removed since.
 */
final class ViewIterator<V, E> implements Iterator<E> {
  private final Scope<V> scope;
  private final Function<Cursor<V>, E> element;
  private final Cursor<V> cursor;

  /** The key last returned, once the cursor has left it: {@link #remove} may follow hasNext. */
  private final KeyBuffer passed = new KeyBuffer();

  private boolean lookedAhead;
  private boolean found;
  private boolean removable;

  ViewIterator(Scope<V> scope, Function<Cursor<V>, E> element) {
    this.scope = scope;
    this.element = element;
    this.cursor = scope.cursor();
  }

  @Override
  public boolean hasNext() {
    if (!lookedAhead) {
      if (removable) {
        passed.load(cursor);
      }
      found = scope.advance(cursor);
      lookedAhead = true;
    }
    return found;
  }

  @Override
  public E next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    lookedAhead = false;
    removable = true;
    return element.apply(cursor);
  }

  @Override
  public void remove() {
    OrderedMap<V> map = scope.writableMap();
    if (!removable) {
      throw new IllegalStateException("remove() must follow a call of next()");
    }
    map.remove(lookedAhead ? passed.toArray() : cursor.key());
    removable = false;
  }
}
