package io.masstree.persistence;

import org.jspecify.annotations.Nullable;

/**
 * A description of one map of a store.
 *
 * @param name the map's name
 * @param size the number of entries
 * @param readOnly whether the map is a durable snapshot
 * @param keyCodec the name of the key codec, or null if the map never had a typed view
 * @param valueCodec the name of the value codec, or null likewise
 */
public record MapInfo(
    String name,
    long size,
    boolean readOnly,
    @Nullable String keyCodec,
    @Nullable String valueCodec) {}
