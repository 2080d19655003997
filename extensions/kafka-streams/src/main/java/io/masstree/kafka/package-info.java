/**
 * State stores for Kafka Streams: {@link io.masstree.kafka.MasstreeStoreSuppliers} for the DSL, and
 * {@link io.masstree.kafka.MasstreeStores} for the Processor API.
 */
@NullMarked
package io.masstree.kafka;

import org.jspecify.annotations.NullMarked;
