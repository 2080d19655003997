/**
 * Merkle roots and proofs of a map. Start at {@link io.masstree.merkle.MerkleMap}, or to verify at
 * {@link io.masstree.merkle.Proof}.
 */
module io.masstree.merkle {
  // A verifier runs without the store, and a program that has a store requires it anyway.
  requires static io.masstree.persistence;
  requires static org.jspecify;

  exports io.masstree.merkle;
}
