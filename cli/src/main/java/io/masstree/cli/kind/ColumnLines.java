package io.masstree.cli.kind;

import io.masstree.Change;
import io.masstree.KeyCodec;
import io.masstree.collections.ColumnMap;
import io.masstree.collections.KeyRange;
import io.masstree.collections.Schema;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.ValueCodec;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A column map: each key is an entry, and has a line for each column. */
public final class ColumnLines implements StructuredMap {
  public static final Schema<ColumnMap<byte[], byte[], byte[]>> SCHEMA =
      ColumnMap.schema(KeyCodec.bytes(), KeyCodec.bytes(), ValueCodec.bytes());

  private final String name;
  private final ColumnMap<byte[], byte[], byte[]> rows;
  private final List<byte[]> chosen;

  /** Lets {@link #scan} and {@link #keys} show the chosen columns, or all if none is chosen. */
  public ColumnLines(StoreMap map, List<byte[]> chosen) {
    this.name = map.name();
    this.rows = SCHEMA.view(map);
    this.chosen = chosen;
  }

  @Override
  public Stream<List<byte[]>> get(byte[] key) {
    return rows.row(key).entrySet().stream().map(cell -> List.of(cell.getKey(), cell.getValue()));
  }

  @Override
  public Stream<List<byte[]>> scan(KeyRange<byte[]> range, long limit) {
    return select(range)
        .limit(limit)
        .flatMap(
            row ->
                row.getValue().entrySet().stream()
                    .map(cell -> List.of(row.getKey(), cell.getKey(), cell.getValue())));
  }

  @Override
  public Stream<byte[]> keys(KeyRange<byte[]> range) {
    return chosen.isEmpty() ? rows.keys(range) : select(range).map(Map.Entry::getKey);
  }

  private Stream<Map.Entry<byte[], NavigableMap<byte[], byte[]>>> select(KeyRange<byte[]> range) {
    return chosen.isEmpty()
        ? rows.scan(range)
        : rows.scan(range, chosen).filter(row -> !row.getValue().isEmpty());
  }

  @Override
  public long count(KeyRange<byte[]> range) {
    return rows.size(range);
  }

  @Override
  public boolean remove(byte[] key) {
    return rows.remove(key);
  }

  @Override
  public void diff(Store store, StoreMap newer, BiConsumer<Change.Kind, List<byte[]>> action) {
    ColumnMap<byte[], byte[], byte[]> newRows = SCHEMA.view(newer);
    store.diff(
        name,
        newer.name(),
        change -> {
          NavigableMap<byte[], byte[]> before = rows.row(change.key());
          NavigableMap<byte[], byte[]> after = newRows.row(change.key());
          NavigableSet<byte[]> columns = new TreeSet<>(before.navigableKeySet());
          columns.addAll(after.keySet());
          for (byte[] column : columns) {
            StructuredMap.report(
                List.of(change.key(), column), before.get(column), after.get(column), action);
          }
        });
  }

  @Override
  public Stream<Map.Entry<byte[], byte[]>> dump() {
    return rows.scan(KeyRange.all())
        .map(row -> Map.entry(row.getKey(), Nested.writeRow(row.getValue())));
  }
}
