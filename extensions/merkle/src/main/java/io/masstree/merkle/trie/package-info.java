/**
 * NOMT's binary Merkle trie, as immutable nodes. It uses nothing but the JDK.
 *
 * <p>A stored page, a proof and a witness are all partial tries, in which a stub stands for each
 * subtree that is left out. So a commit and the verifier of its witness run the same {@link
 * io.masstree.merkle.trie.Update}, and differ only in their {@link io.masstree.merkle.trie.Pager}.
 */
@NullMarked
package io.masstree.merkle.trie;

import org.jspecify.annotations.NullMarked;
