package io.masstree.view;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A tree holds the very objects that it was given, as the JDK's maps do. */
final class TreeForm<V> implements ValueForm<V, V> {
  private static final TreeForm<?> INSTANCE = new TreeForm<>();

  private TreeForm() {}

  @SuppressWarnings("unchecked") // It has no state.
  static <V> TreeForm<V> instance() {
    return (TreeForm<V>) INSTANCE;
  }

  @Override
  public V encode(V value) {
    return value;
  }

  @Override
  public V decode(V stored) {
    return stored;
  }

  @Override
  public Predicate<V> equalTo(Object value) {
    return value::equals;
  }

  @Override
  public @Nullable Object content(Object value) {
    return null;
  }
}
