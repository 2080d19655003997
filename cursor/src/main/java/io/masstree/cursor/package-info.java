/**
 * One layer: a B+-tree over slices. Nodes have no parent or sibling pointers, so that versions can
 * share them. A path of {@link io.masstree.cursor.Frame}s stands in for both.
 */
@NullMarked
package io.masstree.cursor;

import org.jspecify.annotations.NullMarked;
