package io.masstree.persistence.page;

import static io.masstree.persistence.block.ByteReader.require;
import static io.masstree.persistence.block.ByteReader.serial;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The maps of one checkpoint, by name.
 *
 * @param logPosition how much of the log the checkpoint covers, in the log's own terms
 */
public record Catalog(
    long storeId, long logPosition, long nextMapId, SortedMap<String, MapEntry> maps) {
  public static Catalog empty(long storeId) {
    return new Catalog(storeId, 0, 1, new TreeMap<>());
  }

  public Catalog with(SortedMap<String, MapEntry> newMaps) {
    return new Catalog(storeId, logPosition, nextMapId, newMaps);
  }

  public MapEntry map(String name) {
    return Objects.requireNonNull(maps.get(name), name);
  }

  /** Returns the names, each parent's before its forks'. */
  public List<String> namesByAge() {
    return maps.keySet().stream().sorted(Comparator.comparingLong(name -> map(name).id())).toList();
  }

  public long entries() {
    long entries = 0;
    for (MapEntry map : maps.values()) {
      entries += map.root() == null ? 0 : map.root().entries();
    }
    return entries;
  }

  public static Catalog read(ByteReader in) {
    Catalog catalog = new Catalog(in.u64(), in.u64(), serial(in.varlong()), new TreeMap<>());
    require(catalog.nextMapId > 0);
    Set<Long> ids = new HashSet<>();
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      String name = in.string();
      MapEntry map = MapEntry.read(in);
      require(!name.isEmpty() && catalog.maps.put(name, map) == null);
      require(map.id() < catalog.nextMapId && ids.add(map.id()));
    }
    return catalog;
  }

  ByteWriter encode() {
    ByteWriter out = new ByteWriter().u64(storeId).u64(logPosition);
    out.varint(nextMapId).varint(maps.size());
    maps.forEach((name, map) -> map.write(out.string(name)));
    return out;
  }
}
