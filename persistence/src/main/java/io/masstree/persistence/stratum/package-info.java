/**
 * A map on disk: a short stack of strata over a base tree. Start at {@link
 * io.masstree.persistence.stratum.StackedTree}.
 *
 * <p>Invariants:
 *
 * <ol>
 *   <li>The newest stratum that has a key, or a removed range around it, decides the key. Within a
 *       stratum an entry beats a range.
 *   <li>All maps that share a stratum have the same strata and base beneath it. A merge changes how
 *       those entries are stored, for all of the maps at once, and never which they are. So what is
 *       known of a stratum and all beneath it stays true, and its id stands for all of that.
 * </ol>
 */
@NullMarked
package io.masstree.persistence.stratum;

import org.jspecify.annotations.NullMarked;
