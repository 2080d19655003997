/**
 * The redo log: numbered segment files of checksummed frames, each holding whole commits.
 * docs/format-log.md gives the bytes, and docs/durability.md the argument for recovery.
 */
@NullMarked
package io.masstree.persistence.log;

import org.jspecify.annotations.NullMarked;
