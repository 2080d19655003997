package io.masstree.cli;

import io.masstree.collections.MapKind;
import io.masstree.merkle.MerkleMap;
import io.masstree.merkle.OrdinaryMaps;
import io.masstree.merkle.Proof;
import io.masstree.merkle.Root;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives roots and proofs from a Merkle map's stored trie, or from all of an ordinary map. */
final class Prover {
  private final StoreMap stored;
  private final @Nullable MerkleMap merkle;

  Prover(Store store, MapOption map) {
    stored = map.existingIn(store);
    merkle = MerkleMap.isMerkleMap(stored) ? MerkleMap.open(store, stored.name()) : null;
    if (merkle == null && MapKind.of(stored) != MapKind.PLAIN) {
      // Its stored keys are not the user's, so a key that it has would be proved absent.
      throw CommandException.badInput(
          "the map '%s' is %s; only an ordinary map or a Merkle map has a root"
              .formatted(stored.name(), MapKind.of(stored).description()));
    }
  }

  /** Returns the root. With {@code check}, a stored one is compared with every entry. */
  Root root(boolean check) {
    if (merkle == null) {
      return OrdinaryMaps.root(stored);
    }
    return check ? merkle.check() : merkle.root();
  }

  Proof prove(byte[] key) {
    return merkle == null ? OrdinaryMaps.prove(stored, List.of(key)) : merkle.prove(key);
  }
}
