/**
 * The JMH benchmarks. One invocation is one pass over the keys, which times several phases and
 * checks every answer.
 */
@NullMarked
package io.masstree.bench.jmh;

import org.jspecify.annotations.NullMarked;
