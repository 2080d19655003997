package io.masstree.view;

import io.masstree.KeyCodec;
import io.masstree.codec.KeyEquivalence;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An immutable entry whose key, a new object at each read, is compared as its map compares it. */
final class ViewEntry<K, V> extends SimpleImmutableEntry<K, V> {
  private static final long serialVersionUID = 1L;

  private final transient KeyCodec<K> codec;

  ViewEntry(K key, V value, KeyCodec<K> codec) {
    super(key, value);
    this.codec = codec;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Map.Entry<?, ?> entry
        && new KeyEquivalence<>(codec).areSame(getKey(), entry.getKey())
        && getValue().equals(entry.getValue());
  }

  @Override
  public int hashCode() {
    return new KeyEquivalence<>(codec).hash(getKey()) ^ getValue().hashCode();
  }

  /** An entry serialises whether or not its codec does. */
  private Object writeReplace() {
    return new SimpleImmutableEntry<>(this);
  }
}
