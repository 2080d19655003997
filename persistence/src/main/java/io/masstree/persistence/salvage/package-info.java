/** Finding out what is intact in a store's pages, for a check or a repair. */
@NullMarked
package io.masstree.persistence.salvage;

import org.jspecify.annotations.NullMarked;
