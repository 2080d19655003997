package io.masstree.merkle;

import io.masstree.persistence.StoreException;

/**
 * The stored trie of a {@link MerkleMap} does not fit its entries, as after a write that bypassed
 * it or a repair that lost something. Undo that write, or {@linkplain MerkleMap#build build} a new
 * map from the {@linkplain MerkleMap#entriesOf entries}.
 */
public final class StaleTrieException extends StoreException {
  private static final long serialVersionUID = 1L;

  StaleTrieException(String map, String evidence) {
    super("the Merkle map '" + map + "' was changed without its trie: " + evidence);
  }
}
