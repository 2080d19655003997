/**
 * The trie of layers: finding, writing, walking, building and comparing. The concurrency protocol
 * that these classes follow is stated in docs/tree.md.
 */
@NullMarked
package io.masstree.trie;

import org.jspecify.annotations.NullMarked;
