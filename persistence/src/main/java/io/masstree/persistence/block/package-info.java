/** The checksummed blocks in which everything but the log is stored. */
@NullMarked
package io.masstree.persistence.block;

import org.jspecify.annotations.NullMarked;
