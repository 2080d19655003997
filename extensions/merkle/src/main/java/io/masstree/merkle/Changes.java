package io.masstree.merkle;

import io.masstree.merkle.trie.Edit;
import io.masstree.merkle.trie.Hasher;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts and removals, for a {@linkplain MerkleMap#commit commit} or a {@linkplain Proof#rootAfter
 * witness}. The last change of a key counts. It copies its arguments, is filled by one thread at a
 * time, and may be used any number of times.
 */
public final class Changes {
  final List<byte[]> keys = new ArrayList<>();

  /** Null stands for a removal. */
  final List<byte @Nullable []> values = new ArrayList<>();

  /** Makes an empty list of changes. */
  public Changes() {}

  /** Adds a put. */
  public Changes put(byte[] key, byte[] value) {
    return add(key, Objects.requireNonNull(value, "value").clone());
  }

  /** Adds the removal of a key, which need not be there. */
  public Changes remove(byte[] key) {
    return add(key, null);
  }

  private Changes add(byte[] key, byte @Nullable [] value) {
    keys.add(Objects.requireNonNull(key, "key").clone());
    values.add(value);
    return this;
  }

  Edit[] toEdits(Hasher hasher) {
    return Edit.of(hasher, keys, values);
  }
}
