/**
 * The entries of a store's maps, as readers see them: a whole Masstree in resident mode, or the
 * recent changes over the trees of a checkpoint in paged mode. Nothing here writes to the log.
 */
@NullMarked
package io.masstree.persistence.map;

import org.jspecify.annotations.NullMarked;
