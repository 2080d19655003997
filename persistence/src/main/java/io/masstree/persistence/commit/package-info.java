/**
 * The way of a write: checked, staged, logged, and only then shown to readers, all under one lock,
 * so that the order of the log is the order in memory.
 */
@NullMarked
package io.masstree.persistence.commit;

import org.jspecify.annotations.NullMarked;
