/**
 * A store's checkpoints: the page file that says which is current, and the data files that hold its
 * trees. Start at {@link io.masstree.persistence.page.PageFile}; docs/format.md gives the bytes.
 *
 * <p>Invariants:
 *
 * <ol>
 *   <li>A data file is durable before a header reaches it, never changes after that, and is deleted
 *       only when neither header reaches it. Its number is never used again.
 *   <li>A reference holds its block's checksum and checkpoint, so a stale, torn or reused block is
 *       never taken for the one that was meant.
 *   <li>A block's reference count is the number of maps, strata and nodes that refer to it
 *       directly. A fork therefore changes one count, and a copy of a node those of its children.
 *   <li>A node's low fence is its key in its parent. Its high fence is at most its right
 *       neighbour's low fence, and lower where whole nodes were removed between them.
 * </ol>
 */
@NullMarked
package io.masstree.persistence.page;

import org.jspecify.annotations.NullMarked;
