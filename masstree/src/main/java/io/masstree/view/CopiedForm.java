package io.masstree.view;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map that is no tree may hand out copies of byte arrays, as a store's does. */
final class CopiedForm<V> implements ValueForm<V, V> {
  /** Returns a value that a user's function may change without changing {@code value}. */
  @SuppressWarnings("unchecked") // The copy has the class of the original.
  static <V> V copy(V value) {
    return value instanceof byte[] bytes ? (V) bytes.clone() : value;
  }

  @Override
  public V encode(V value) {
    return value;
  }

  @Override
  public V decode(V stored) {
    return copy(stored);
  }

  @Override
  public Predicate<V> equalTo(Object value) {
    return value instanceof byte[] bytes
        ? stored -> stored instanceof byte[] other && Arrays.equals(bytes, other)
        : value::equals;
  }

  @Override
  public @Nullable Object content(Object value) {
    return value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : null;
  }
}
