package io.masstree.merkle;

import io.masstree.OrderedMap;
import java.util.List;

/**
 * Roots and proofs of maps that keep no trie. They are those of a {@link MerkleMap} with the same
 * entries.
 *
 * <p>Each call scans the whole map, and writes nothing to it. It takes at most 32 MiB or an eighth
 * of the heap, and beyond that 64 bytes a key in {@code java.io.tmpdir}; trouble there is a {@link
 * io.masstree.persistence.StoreException}. A store's map is read at one instant. Of any other that
 * may change meanwhile, pass a snapshot.
 */
public final class OrdinaryMaps {
  private OrdinaryMaps() {}

  /** Returns the root of a map, with SHA-256. */
  public static Root root(OrderedMap<byte[]> map) {
    return root(map, Hashing.sha256());
  }

  /** Returns the root of a map. */
  public static Root root(OrderedMap<byte[]> map, Hashing hashing) {
    return prove(map, List.of(), hashing).root();
  }

  /** Returns one proof of what some keys hold or that they are absent, with SHA-256. */
  public static Proof prove(OrderedMap<byte[]> map, List<byte[]> keys) {
    return prove(map, keys, Hashing.sha256());
  }

  /** Returns one proof of what some keys hold or that they are absent. */
  public static Proof prove(OrderedMap<byte[]> map, List<byte[]> keys, Hashing hashing) {
    return new Rebuild(hashing).prove(map, keys);
  }
}
