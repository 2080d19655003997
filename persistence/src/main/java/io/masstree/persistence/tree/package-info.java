/** The copy-on-write B+-tree of pages. */
@NullMarked
package io.masstree.persistence.tree;

import org.jspecify.annotations.NullMarked;
