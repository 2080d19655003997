/**
 * The Spark data source {@code masstree}. Start at {@link io.masstree.spark.MasstreeSource}.
 *
 * <p>A write goes from {@code Save} through {@code SortedRows} to a {@code ShardWriter} in each
 * task, and {@code Job} commits it. A read goes from {@code PushDown} through an {@code EntryScan}
 * or a {@code CountScan} to a {@code Slice} for each task.
 */
@NullMarked
package io.masstree.spark;

import org.jspecify.annotations.NullMarked;
