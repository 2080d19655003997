package io.masstree.collections;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Lazy streams over cursors. */
final class Scans {
  private Scans() {}

  /** Streams what {@code reader} makes of each entry, and passes over its nulls. */
  static <R> Stream<R> of(
      OrderedMap<byte[]> map, KeyRange<?> range, Function<Cursor<byte[]>, @Nullable R> reader) {
    Cursor<byte[]> cursor = map.cursor();
    return of(range.isDescending() ? cursor::previous : cursor::next, () -> reader.apply(cursor));
  }

  /** Streams what {@code reader} returns after each move, and passes over its nulls. */
  static <R> Stream<R> of(BooleanSupplier move, Supplier<@Nullable R> reader) {
    int characteristics = Spliterator.ORDERED | Spliterator.NONNULL | Spliterator.CONCURRENT;
    return StreamSupport.stream(
        new Spliterators.AbstractSpliterator<R>(Long.MAX_VALUE, characteristics) {
          @Override
          public boolean tryAdvance(Consumer<? super R> action) {
            while (move.getAsBoolean()) {
              R item = reader.get();
              if (item != null) {
                action.accept(item);
                return true;
              }
            }
            return false;
          }
        },
        false);
  }
}
