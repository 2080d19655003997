package io.masstree.persistence.page;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the catalog remembers of a map for the store, which alone gives it meaning.
 *
 * @param keyCodec the name of the keys' codec, or empty
 * @param valueCodec the name of the values' codec, or empty
 */
public record MapSettings(boolean readOnly, String keyCodec, String valueCodec) {
  /** A writable map without codecs. */
  public static final MapSettings DEFAULT = new MapSettings(false, "", "");

  /** Starts the key codec's name of a map whose entries an extension has laid out. */
  private static final String KIND = "io.masstree:";

  public boolean hasKind() {
    return keyCodec.startsWith(KIND);
  }

  /** Refuses a map whose entries would be taken for plain keys and values, and are not. */
  public void checkOrdinary(String map) {
    if (hasKind()) {
      throw new IllegalArgumentException(
          "the map '%s' is no ordinary map (%s); findMap gives its entries as they are stored"
              .formatted(map, keyCodec));
    }
  }

  /** On JDK 17, linking the generated method would keep the library's class loader alive. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MapSettings settings
        && readOnly == settings.readOnly
        && keyCodec.equals(settings.keyCodec)
        && valueCodec.equals(settings.valueCodec);
  }

  @Override
  public int hashCode() {
    return Objects.hash(readOnly, keyCodec, valueCodec);
  }
}
