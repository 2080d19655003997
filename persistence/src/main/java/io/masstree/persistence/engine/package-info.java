/**
 * What joins the log, the pages and the maps: opening and recovery, checkpoints, backup, check and
 * repair.
 *
 * <p>A writable store has three locks, taken in this order. The naming lock is held while the set
 * of maps changes. The checkpoint lock is held while the page file changes. The commit lock is held
 * for a group of commits, and for the two instants at which a checkpoint starts and ends.
 */
@NullMarked
package io.masstree.persistence.engine;

import org.jspecify.annotations.NullMarked;
