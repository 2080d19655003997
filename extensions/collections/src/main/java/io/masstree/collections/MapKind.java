package io.masstree.collections;

import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a map of a store holds. The kind is part of the name of the map's key codec, so the store
 * keeps it beside the entries, and no entry can be taken for it. More kinds may be added.
 */
public enum MapKind {
  /** One value per key, with or without codecs. */
  PLAIN(null, "an ordinary map"),
  /** A {@link Multimap}. */
  MULTIMAP("multimap/1", "a multimap"),
  /** A {@link ColumnMap}. */
  COLUMNS("columns/1", "a column map"),
  /** An {@link ExpiringMap}. */
  EXPIRING("expiring/1", "an expiring map"),
  /** The kind of another module, or a layout of a later version. */
  OTHER(null, "a map of another kind");

  private static final String RESERVED = "io.masstree:";
  private static final List<MapKind> KINDS = List.of(values());

  private final @Nullable String tag;
  private final String description;

  MapKind(@Nullable String layout, String description) {
    this.tag = layout == null ? null : RESERVED + layout + ":";
    this.description = description;
  }

  /** Returns the kind of the map of that name, if there is one. */
  public static Optional<MapKind> of(Store store, String name) {
    return store.findMap(name).map(MapKind::of);
  }

  /** Returns the kind of a map, or of a snapshot or fork of one. It reads nothing. */
  public static MapKind of(StoreMap map) {
    return ofKeyCodec(map.keyCodec());
  }

  /** Returns the kind of a map that {@link Store#maps} has described. */
  public static MapKind of(MapInfo map) {
    return ofKeyCodec(map.keyCodec());
  }

  private static MapKind ofKeyCodec(@Nullable String name) {
    if (name == null || !name.startsWith(RESERVED)) {
      return PLAIN;
    }
    for (MapKind kind : KINDS) {
      if (kind.tag != null && name.startsWith(kind.tag)) {
        return kind;
      }
    }
    return OTHER;
  }

  /** Returns what a map of this kind records as the name of its key codec. */
  String keyCodec(String usersCodec) {
    return tag + usersCodec;
  }

  /** Returns the error for an entry that does not have this kind's layout. */
  IllegalArgumentException foreignEntry() {
    return new IllegalArgumentException(
        "an entry does not have the layout of " + description + "; it was written as plain bytes");
  }

  /** Returns words for a message, such as "a multimap". */
  public String description() {
    return description;
  }
}
