/** The in-memory maps under test, behind one interface. */
@NullMarked
package io.masstree.bench.memory;

import org.jspecify.annotations.NullMarked;
