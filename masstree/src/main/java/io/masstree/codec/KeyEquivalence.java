package io.masstree.codec;

import io.masstree.KeyCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Compares and hashes keys as a map does: by their bytes. That differs from {@code equals} for
 * arrays, for decimals, and perhaps for the keys of a user's codec.
 */
public record KeyEquivalence<K>(KeyCodec<K> codec) {
  /** Returns whether two keys are known to have the same bytes exactly if they are equal. */
  public boolean isEquals() {
    return NamedCodec.agreesWithEquals(codec);
  }

  /** Returns what is equal for the same keys, or null if {@code key} is none of this codec. */
  @SuppressWarnings("unchecked") // The codec casts it.
  public @Nullable Object content(@Nullable Object key) {
    try {
      return key == null ? null : ByteBuffer.wrap(codec.encode((K) key));
    } catch (ClassCastException | IllegalArgumentException foreign) {
      return null;
    }
  }

  /** Returns whether {@code other} is the same key as {@code key}. */
  public boolean areSame(K key, @Nullable Object other) {
    return key.equals(other) || (!isEquals() && Objects.equals(content(key), content(other)));
  }

  /** Hashes a decoded key: as other maps do if it equals its copies, and else by its bytes. */
  public int hash(K key) {
    if (isEquals()) {
      return key.hashCode();
    }
    byte[] bytes = codec.encode(key);
    return key.equals(codec.decode(bytes.clone())) ? key.hashCode() : Arrays.hashCode(bytes);
  }
}
