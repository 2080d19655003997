package io.masstree.cli.kind;

import io.masstree.Change;
import io.masstree.collections.KeyRange;
import io.masstree.collections.MapKind;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A multimap, a column map or an expiring map, as the commands read it. A line is its fields. */
public interface StructuredMap {
  /** Returns the collection in a map, or null if its entries are shown as they are stored. */
  static @Nullable StructuredMap of(StoreMap map) {
    return switch (MapKind.of(map)) {
      case MULTIMAP -> new PairLines(map);
      case COLUMNS -> new ColumnLines(map, List.of());
      case EXPIRING -> new ExpiringLines(map);
      case PLAIN, OTHER -> null;
    };
  }

  /** Returns what a key holds, in lines without the key. An absent key has none. */
  Stream<List<byte[]>> get(byte[] key);

  /** Returns the lines of the first {@code limit} entries in a range. Each starts with its key. */
  Stream<List<byte[]>> scan(KeyRange<byte[]> range, long limit);

  /** Returns each key in a range once. */
  Stream<byte[]> keys(KeyRange<byte[]> range);

  /** Returns the number of entries in a range. */
  long count(KeyRange<byte[]> range);

  /** Removes a key with all that it holds, and returns whether it was there. */
  boolean remove(byte[] key);

  /** Hands over the lines that differ in another map of the same kind and store. */
  void diff(Store store, StoreMap newer, BiConsumer<Change.Kind, List<byte[]>> action);

  /** Returns the entries for a dump. Values that have parts are {@linkplain Nested JSON}. */
  Stream<Map.Entry<byte[], byte[]>> dump();

  /** Hands over the line for a value that differs, after the fields that name its place. */
  static void report(
      List<byte[]> place,
      byte @Nullable [] before,
      byte @Nullable [] after,
      BiConsumer<Change.Kind, List<byte[]>> action) {
    if (!Arrays.equals(before, after)) {
      Stream<byte[]> values = Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after));
      action.accept(
          Change.of(place.get(0), before, after).kind(),
          Stream.concat(place.stream(), values).toList());
    }
  }
}
