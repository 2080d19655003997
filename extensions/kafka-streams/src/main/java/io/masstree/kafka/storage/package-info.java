/**
 * The entries of one state store in one task: a buffer of recent writes over a map on disk, saved
 * together with the offsets that they reflect. Not part of the API.
 */
@NullMarked
package io.masstree.kafka.storage;

import org.jspecify.annotations.NullMarked;
