/**
 * Ranges, prefixes and the {@code java.util} views, written once over {@link
 * io.masstree.OrderedMap} and {@link io.masstree.Cursor}.
 *
 * <p>Nothing here takes a lock or remembers an entry. An atomic update is a read and a
 * compare-and-set, repeated after a lost race, and a traversal has the guarantees of its cursor. No
 * value is read unless a call returns or compares it.
 */
@NullMarked
package io.masstree.view;

import org.jspecify.annotations.NullMarked;
