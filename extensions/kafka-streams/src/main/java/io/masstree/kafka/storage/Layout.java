package io.masstree.kafka.storage;

import org.apache.kafka.streams.DslStoreFormat;

/**
 * How a state store encodes its entries. It is kept in the files, so that a change is noticed.
 *
 * @param kind the kind of store, in words for a user
 * @param format what a value holds beside the user's bytes
 * @param segmentMillis the span of time whose keys lie together, or 0 if keys have no time
 * @param indexed whether each entry has a second copy, in order of time
 */
public record Layout(String kind, DslStoreFormat format, long segmentMillis, boolean indexed) {}
