package io.masstree.persistence.page;

/**
 * What the catalog remembers of a map for the store, which alone gives it meaning.
 *
 * @param keyCodec the name of the keys' codec, or empty
 * @param valueCodec the name of the values' codec, or empty
 */
public record MapSettings(boolean readOnly, String keyCodec, String valueCodec) {
  /** A writable map without codecs. */
  public static final MapSettings DEFAULT = new MapSettings(false, "", "");
}
