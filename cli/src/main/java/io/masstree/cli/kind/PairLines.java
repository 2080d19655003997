package io.masstree.cli.kind;

import io.masstree.Change;
import io.masstree.KeyCodec;
import io.masstree.collections.KeyRange;
import io.masstree.collections.Multimap;
import io.masstree.collections.Schema;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A multimap: each pair is an entry, and has a line. */
public final class PairLines implements StructuredMap {
  public static final Schema<Multimap<byte[], byte[]>> SCHEMA =
      Multimap.schema(KeyCodec.bytes(), KeyCodec.bytes());

  private final String name;
  private final Multimap<byte[], byte[]> pairs;

  PairLines(StoreMap map) {
    this.name = map.name();
    this.pairs = SCHEMA.view(map);
  }

  @Override
  public Stream<List<byte[]>> get(byte[] key) {
    return pairs.get(key).stream().map(value -> List.<byte[]>of(value));
  }

  @Override
  public Stream<List<byte[]>> scan(KeyRange<byte[]> range, long limit) {
    return pairs.scan(range).limit(limit).map(PairLines::line);
  }

  @Override
  public Stream<byte[]> keys(KeyRange<byte[]> range) {
    return pairs.keys(range);
  }

  @Override
  public long count(KeyRange<byte[]> range) {
    return pairs.size(range);
  }

  @Override
  public boolean remove(byte[] key) {
    return pairs.removeAll(key) > 0;
  }

  @Override
  public void diff(Store store, StoreMap newer, BiConsumer<Change.Kind, List<byte[]>> action) {
    SCHEMA
        .open(store, name)
        .diff(SCHEMA.open(store, newer.name()), (kind, pair) -> action.accept(kind, line(pair)));
  }

  @Override
  public Stream<Map.Entry<byte[], byte[]>> dump() {
    return pairs.scan(KeyRange.all());
  }

  private static List<byte[]> line(Map.Entry<byte[], byte[]> pair) {
    return List.of(pair.getKey(), pair.getValue());
  }
}
