/**
 * Maps with more structure than one value per key, in memory or in a store.
 *
 * <p>Each is a layout of one ordinary map's entries, which a {@link io.masstree.collections.Schema}
 * opens. Every write is one write of that map, so it is atomic wherever the map lives.
 */
@NullMarked
package io.masstree.collections;

import org.jspecify.annotations.NullMarked;
