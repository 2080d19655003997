package io.masstree.cli.kind;

import io.masstree.Change;
import io.masstree.KeyCodec;
import io.masstree.collections.ExpiringMap;
import io.masstree.collections.KeyRange;
import io.masstree.collections.Schema;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.ValueCodec;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** An expiring map: it looks like an ordinary map of the entries that have not expired. */
public final class ExpiringLines implements StructuredMap {
  public static final Schema<ExpiringMap<byte[], byte[]>> SCHEMA =
      ExpiringMap.schema(KeyCodec.bytes(), ValueCodec.bytes());

  private final String name;
  private final ExpiringMap<byte[], byte[]> entries;

  ExpiringLines(StoreMap map) {
    this.name = map.name();
    this.entries = SCHEMA.view(map);
  }

  @Override
  public Stream<List<byte[]>> get(byte[] key) {
    return Stream.ofNullable(entries.get(key)).map(value -> List.<byte[]>of(value));
  }

  @Override
  public Stream<List<byte[]>> scan(KeyRange<byte[]> range, long limit) {
    return entries
        .scan(range)
        .limit(limit)
        .map(entry -> List.of(entry.getKey(), entry.getValue().value()));
  }

  @Override
  public Stream<byte[]> keys(KeyRange<byte[]> range) {
    return entries.keys(range);
  }

  @Override
  public long count(KeyRange<byte[]> range) {
    return entries.size(range);
  }

  @Override
  public boolean remove(byte[] key) {
    return entries.remove(key);
  }

  @Override
  public void diff(Store store, StoreMap newer, BiConsumer<Change.Kind, List<byte[]>> action) {
    ExpiringMap<byte[], byte[]> newEntries = SCHEMA.view(newer);
    store.diff(
        name,
        newer.name(),
        change -> {
          byte[] key = change.key();
          StructuredMap.report(List.<byte[]>of(key), entries.get(key), newEntries.get(key), action);
        });
  }

  @Override
  public Stream<Map.Entry<byte[], byte[]>> dump() {
    return entries
        .scan(KeyRange.all())
        .map(entry -> Map.entry(entry.getKey(), Nested.writeExpiring(entry.getValue())));
  }
}
