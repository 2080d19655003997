/** Kafka's kinds of state store, each as an encoding of its entries. Not part of the API. */
@NullMarked
package io.masstree.kafka.state;

import org.jspecify.annotations.NullMarked;
