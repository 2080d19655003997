/**
 * The one interface through which a store reaches its files, so that tests can lose, tear, reorder
 * and fail writes. Every failure is a {@link io.masstree.persistence.StoreException} that names the
 * file.
 */
@NullMarked
package io.masstree.persistence.io;

import org.jspecify.annotations.NullMarked;
