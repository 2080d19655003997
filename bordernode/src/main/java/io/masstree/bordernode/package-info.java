/** The leaf of a layer, and what it shares with every node: slices, fences and a version word. */
@NullMarked
package io.masstree.bordernode;

import org.jspecify.annotations.NullMarked;
