/**
 * What joins the log, the pages and the maps: opening and recovery, checkpoints, merges, backup,
 * check and repair.
 *
 * <p>A writable store's locks are taken in this order. The naming lock is held while the set of
 * maps changes, and the bulk lock for a load or a compaction. The merger's turn is held for a job
 * of merging. The checkpoint lock is held while the catalog changes. The commit lock is held for a
 * group of commits, and for the two instants at which a checkpoint starts and ends.
 */
@NullMarked
package io.masstree.persistence.engine;

import org.jspecify.annotations.NullMarked;
