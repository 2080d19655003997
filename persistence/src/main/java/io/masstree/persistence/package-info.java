/**
 * A durable store of named, ordered maps. Start at {@link io.masstree.persistence.Store}.
 *
 * <p>A store that is missing, locked, damaged or on a failing disk throws an unchecked {@link
 * io.masstree.persistence.StoreException}.
 */
@NullMarked
package io.masstree.persistence;

import org.jspecify.annotations.NullMarked;
