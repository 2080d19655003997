/** The stores under test, behind one interface and with the same durability and cache size. */
@NullMarked
package io.masstree.bench.disk;

import org.jspecify.annotations.NullMarked;
