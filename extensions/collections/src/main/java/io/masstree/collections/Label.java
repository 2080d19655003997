package io.masstree.collections;

import static java.util.function.Function.identity;

import io.masstree.KeyCodec;
import io.masstree.persistence.ValueCodec;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** What the store remembers of a collection, in the place of a map's two codec names. */
final class Label {
  private static final String BYTES = KeyCodec.bytes().name();

  private final MapKind kind;
  private final Names names;
  private final Names untyped;

  private record Names(@Nullable String keys, @Nullable String values) {}

  /** Takes the names of the user's codecs: that of the keys, and those of what a key holds. */
  Label(MapKind kind, String keys, String... contents) {
    this.kind = kind;
    this.names = new Names(kind.keyCodec(keys), String.join(":", contents));
    this.untyped =
        new Names(
            kind.keyCodec(BYTES), String.join(":", Collections.nCopies(contents.length, BYTES)));
  }

  MapKind kind() {
    return kind;
  }

  /** Returns a codec that changes no byte, and has the name to record. */
  KeyCodec<byte[]> keyCodec() {
    return new NamedBytes(String.valueOf(names.keys()));
  }

  /** Like {@link #keyCodec}, for the values. */
  ValueCodec<byte[]> valueCodec() {
    return ValueCodec.of(String.valueOf(names.values()), identity(), identity());
  }

  /** Refuses a map of another kind or with other codecs. Plain bytes fit any codecs. */
  void check(String map, @Nullable String keyCodec, @Nullable String valueCodec) {
    MapKind found = MapKind.ofKeyCodec(keyCodec);
    if (found != kind) {
      String recorded = found == MapKind.OTHER ? " (" + keyCodec + ")" : "";
      throw new IllegalArgumentException(
          "the map '%s' is %s%s, not %s"
              .formatted(map, found.description(), recorded, kind.description()));
    }
    Names theirs = new Names(keyCodec, valueCodec);
    if (!names.equals(theirs) && !untyped.equals(theirs) && !untyped.equals(names)) {
      throw new IllegalArgumentException(
          "the map '%s' has keys in '%s' and values in '%s', not in '%s' and '%s'"
              .formatted(map, keyCodec, valueCodec, names.keys(), names.values()));
    }
  }

  private record NamedBytes(String name) implements KeyCodec<byte[]> {
    @Override
    public byte[] encode(byte[] key) {
      return key;
    }

    @Override
    public byte[] decode(byte[] bytes) {
      return bytes;
    }
  }
}
