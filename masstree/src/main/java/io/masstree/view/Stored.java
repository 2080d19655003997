package io.masstree.view;

import static io.masstree.view.Writes.writable;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A view's map as it is stored, for the calls that compare a value or depend on one.
 *
 * <p>Each decodes what it will return before it writes, so one that throws has changed nothing.
 * Each expects the stored form that it read, because a decoded value need not equal its own copy.
 */
record Stored<S, V>(OrderedMap<S> map, ValueForm<S, V> form) {
  /** Returns the stored side of a map that shows its values as it holds them. */
  static <V> Stored<V, V> of(OrderedMap<V> map) {
    return new Stored<>(map, Writes.isTree(map) ? TreeForm.instance() : new CopiedForm<>());
  }

  boolean isTree() {
    return form instanceof TreeForm;
  }

  boolean holds(byte[] key, Object value) {
    S present = map.get(key);
    return present != null && form.equalTo(value).test(present);
  }

  boolean holdsAnywhere(Scope<V> scope, Object value) {
    Predicate<S> wanted = form.equalTo(value);
    for (Cursor<S> cursor = scope.range().cursor(map); scope.advance(cursor); ) {
      if (wanted.test(cursor.value())) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether {@code other} gives an equal value for the key of each entry. */
  boolean agreesWith(Scope<V> scope, Function<byte[], @Nullable Object> other) {
    for (Cursor<S> cursor = scope.range().cursor(map); scope.advance(cursor); ) {
      Object value = other.apply(cursor.key());
      if (value == null || !form.equalTo(value).test(cursor.value())) {
        return false;
      }
    }
    return true;
  }

  /** Sets {@code key} if it has a value, and returns that value or null. */
  @Nullable V replace(byte[] key, V update) {
    while (true) {
      S present = map.get(key);
      if (present == null) {
        return null;
      }
      V previous = form.decode(present);
      if (map.compareAndSet(key, present, form.encode(update))) {
        return previous;
      }
    }
  }

  /** Sets {@code key}, or removes it for null, if its value equals {@code expected}. */
  boolean replace(byte[] key, Object expected, @Nullable V update) {
    Predicate<S> wanted = form.equalTo(expected);
    while (true) {
      S present = map.get(key);
      if (present == null || !wanted.test(present)) {
        return false;
      }
      if (map.compareAndSet(key, present, update == null ? null : form.encode(update))) {
        return true;
      }
    }
  }

  /** Removes {@code key}, and returns whether this call did. Only a tree's value costs nothing. */
  boolean removeKey(byte[] key) {
    return isTree() ? map.remove(key) != null : KeyRange.only(key).removeFrom(map) > 0;
  }

  /** Removes the first entry whose value equals {@code value}, if there is one. */
  boolean removeValue(Scope<V> scope, Object value) {
    Predicate<S> wanted = form.equalTo(value);
    for (Cursor<S> cursor = scope.range().cursor(map); scope.advance(cursor); ) {
      S present = cursor.value();
      if (wanted.test(present) && writable(map).compareAndSet(cursor.key(), present, null)) {
        return true;
      }
    }
    return false;
  }

  /** Removes the first entry, and returns what {@code element} makes of it, or null. */
  <E> @Nullable E poll(Scope<V> scope, BiFunction<Cursor<?>, V, E> element) {
    while (true) {
      Cursor<S> cursor = scope.range().cursor(map);
      if (!scope.advance(cursor)) {
        return null;
      }
      S present = cursor.value();
      E first = element.apply(cursor, form.decode(present));
      if (map.compareAndSet(cursor.key(), present, null)) {
        return first;
      }
    }
  }

  /** Removes each entry whose {@code element} passes, unless its value has changed since. */
  <E> boolean removeIf(
      Scope<V> scope, BiFunction<Cursor<?>, V, E> element, Predicate<? super E> filter) {
    boolean removed = false;
    boolean checked = false;
    for (Cursor<S> cursor = scope.range().cursor(map); scope.advance(cursor); ) {
      S present = cursor.value();
      if (filter.test(element.apply(cursor, form.decode(present)))) {
        if (!checked) {
          scope.beyond(cursor).requireDecodable(rest -> element.apply(rest, rest.value()));
          checked = true;
        }
        removed |= writable(map).compareAndSet(cursor.key(), present, null);
      }
    }
    return removed;
  }
}
