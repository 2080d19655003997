/** The key sets, generated or read from files, and the orders in which they are visited. */
@NullMarked
package io.masstree.bench.keys;

import org.jspecify.annotations.NullMarked;
