/** A binding for the YCSB client, and its core workloads. */
@NullMarked
package io.masstree.bench.ycsb;

import org.jspecify.annotations.NullMarked;
