package io.masstree.persistence.format;

import java.util.TreeMap;

/** A map as the documents describe it. */
public record DocumentedMap(
    boolean readOnly, String keyCodec, String valueCodec, TreeMap<String, String> entries) {}
