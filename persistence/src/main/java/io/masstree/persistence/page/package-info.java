/**
 * The page file: checkpoints of named maps, each a copy-on-write B+-tree. Start at {@link
 * io.masstree.persistence.page.PageFile}; docs/format.md gives the bytes.
 *
 * <p>Invariants:
 *
 * <ol>
 *   <li>A block is never written while a header on disk or a pinned checkpoint reaches its pages.
 *   <li>A reference holds its block's checksum and checkpoint, so a stale, torn or reused block is
 *       never taken for the one that was meant.
 *   <li>A block's reference count is the number of catalog entries and nodes that refer to it
 *       directly. A fork therefore changes one count, and a copy of a node those of its children.
 *   <li>A node's low fence is its key in its parent. Its high fence is at most its right
 *       neighbour's low fence, and lower where whole nodes were removed between them.
 * </ol>
 */
@NullMarked
package io.masstree.persistence.page;

import org.jspecify.annotations.NullMarked;
