package io.masstree.collections;

import static java.util.Objects.requireNonNull;

import io.masstree.KeyCodec;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.Transaction;
import io.masstree.persistence.ValueCodec;
import java.util.Collections;

/** What the store remembers of a collection, in the place of a map's two codec names. */
final class Label {
  private static final String BYTES = KeyCodec.bytes().name();

  private final MapKind kind;
  private final Names names;
  private final Names untyped;

  /** The store takes names only from codecs, so these two carry them and change no byte. */
  record Names(String keys, String values) {
    KeyCodec<byte[]> keyCodec() {
      return new NamedBytes(keys);
    }

    ValueCodec<byte[]> valueCodec() {
      return ValueCodec.of(new NamedBytes(values));
    }
  }

  /** Takes the names of the user's codecs: that of the keys, and those of what a key holds. */
  Label(MapKind kind, String keys, String... contents) {
    this.kind = kind;
    this.names = new Names(kind.keyCodec(keys), String.join(":", contents));
    this.untyped =
        new Names(
            kind.keyCodec(BYTES), String.join(":", Collections.nCopies(contents.length, BYTES)));
  }

  /** Gives a map that the transaction creates this label. */
  void attach(Transaction transaction, String map) {
    transaction.map(map, names.keyCodec(), names.valueCodec());
  }

  /** Returns a loader into a map that fits this label, or that the load creates with it. */
  BulkLoader bulkLoader(Store store, String map) {
    Names recorded = store.findMap(map).map(this::check).orElse(names);
    return store.bulkLoader(map, recorded.keyCodec(), recorded.valueCodec());
  }

  /** Returns a map's names, unless it is of another kind or has other codecs. Bytes fit any. */
  Names check(StoreMap map) {
    MapKind found = MapKind.of(map);
    if (found != kind) {
      String recorded = found == MapKind.OTHER ? " (" + map.keyCodec() + ")" : "";
      throw new IllegalArgumentException(
          "the map '%s' is %s%s, not %s"
              .formatted(map.name(), found.description(), recorded, kind.description()));
    }
    Names theirs = new Names(requireNonNull(map.keyCodec()), requireNonNull(map.valueCodec()));
    if (!names.equals(theirs) && !untyped.equals(theirs) && !untyped.equals(names)) {
      throw new IllegalArgumentException(
          "the map '%s' has keys in '%s' and values in '%s', not in '%s' and '%s'"
              .formatted(map.name(), theirs.keys(), theirs.values(), names.keys(), names.values()));
    }
    return theirs;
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
