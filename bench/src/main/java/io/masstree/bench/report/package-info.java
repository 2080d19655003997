/** The measurements as JSON, and the tables and charts that are made from them. */
@NullMarked
package io.masstree.bench.report;

import org.jspecify.annotations.NullMarked;
