/**
 * An authenticated map: one hash, its root, stands for all its entries.
 *
 * <p>{@link io.masstree.merkle.MerkleMap} keeps the trie in a store, and {@link
 * io.masstree.merkle.OrdinaryMaps} works it out for any other map. A verifier needs only {@link
 * io.masstree.merkle.Proof}, {@link io.masstree.merkle.Root}, {@link io.masstree.merkle.Changes}
 * and {@link io.masstree.merkle.Hashing}, which use nothing but the JDK.
 */
@NullMarked
package io.masstree.merkle;

import org.jspecify.annotations.NullMarked;
