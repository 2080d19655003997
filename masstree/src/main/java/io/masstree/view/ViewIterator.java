package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.bordernode.EntryCopy;
import io.masstree.codec.BufferDecoder;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over the {@link #element} of each entry. It keeps the entry that {@link #hasNext} found,
 * so {@link #next} returns it even if it has been removed since.
 *
 * <p>A long, undisturbed walk up a tree lets its cursor run ahead, and takes the entries between
 * from a copy. It does so only while their node is unchanged, so it sees what a cursor would.
 *
 * <p>If {@link #next} cannot decode an entry it still passes it, so {@link #remove} can drop it.
 */
abstract class ViewIterator<V, E> implements Iterator<E> {
  /** The steps between changes from which a copy pays. */
  private static final int STEPS_BEFORE_COPYING = 16;

  private final Scope<V> scope;
  private final Cursor<V> cursor;

  /** Marks the key last returned before the cursor leaves it: remove may follow hasNext. */
  private final KeyProbe keys;

  /** Stands for the marked key, after a step from a copy that went stale. */
  private byte @Nullable [] resumedAfter;

  private @Nullable EntryCopy copy;

  /** The places in the copy of this iterator and of its cursor. Both are 0 if it is not in use. */
  private int index;

  private int cursorIndex;

  private int undisturbedSteps;
  private boolean lookedAhead;
  private boolean found;
  private boolean removable;

  ViewIterator(Scope<V> scope) {
    this.scope = scope;
    this.cursor = scope.cursor();
    this.keys = KeyProbe.of(cursor);
  }

  /** A method and not a function, so that the JIT knows it from the class of the iterator. */
  abstract E element();

  final <K> K key(KeyCodec<K> codec) {
    if (index > 0 && codec instanceof BufferDecoder<?>) {
      @SuppressWarnings("unchecked") // A codec decodes keys of one type.
      BufferDecoder<K> decoder = (BufferDecoder<K>) codec;
      int length = requireNonNull(copy).bufferKey(index);
      return decoder.decode(copy.buffer(), length);
    }
    return codec.decode(key());
  }

  private byte[] key() {
    return index == 0 ? cursor.key() : requireNonNull(copy).key(index);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // A copy in use holds the values of the cursor.
  final V value() {
    return index == 0 ? cursor.value() : (V) copy.value(index);
  }

  @Override
  public final boolean hasNext() {
    if (!lookedAhead) {
      if (index < cursorIndex && keys.isUndisturbed()) {
        index++;
      } else {
        found = index < cursorIndex ? resume() : step();
      }
      lookedAhead = true;
    }
    return found;
  }

  /** Leaves a stale copy, and searches for the next entry. */
  private boolean resume() {
    byte[] last = key();
    boolean isFound = cursor.seekHigher(last);
    resumedAfter = last;
    index = 0;
    cursorIndex = 0;
    undisturbedSteps = 0;
    return isFound;
  }

  /** Moves on from the entry of the cursor. */
  private boolean step() {
    resumedAfter = null;
    index = 0;
    cursorIndex = 0;
    if (scope.descending() || !keys.isUndisturbed()) {
      undisturbedSteps = 0;
    } else if (undisturbedSteps < STEPS_BEFORE_COPYING) {
      undisturbedSteps++;
    } else if (tryStepIntoCopy()) {
      return true;
    }
    if (removable) {
      keys.markKey();
    }
    return scope.advance(cursor);
  }

  private boolean tryStepIntoCopy() {
    if (copy == null) {
      copy = new EntryCopy();
    }
    cursorIndex = keys.copyAndSkipBelow(copy, null);
    index = cursorIndex > 0 ? 1 : 0;
    return index > 0;
  }

  @Override
  public final E next() {
    if (!(lookedAhead ? found : hasNext())) {
      throw new NoSuchElementException();
    }
    lookedAhead = false;
    removable = true;
    return element();
  }

  @Override
  public final void remove() {
    OrderedMap<V> map = scope.writableMap();
    if (!removable) {
      throw new IllegalStateException("remove() must follow a call of next()");
    }
    map.delete(lookedAhead ? previousKey() : key());
    removable = false;
  }

  private byte[] previousKey() {
    if (index > 0) {
      return requireNonNull(copy).key(index - 1);
    }
    return resumedAfter != null ? resumedAfter : keys.markedKey();
  }
}
