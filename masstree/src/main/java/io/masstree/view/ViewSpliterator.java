package io.masstree.view;

import static java.util.Objects.requireNonNull;

import io.masstree.Cursor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A spliterator that splits its range of keys into halves of equal size.
 *
 * <p>Real keys crowd under a few prefixes, so a key halfway between the bounds says nothing about
 * the entries on either side. Instead the first split walks the range once, without decoding, and
 * notes evenly spaced keys. Later splits share those out at no cost. Concurrent writes can make the
 * halves uneven, but they always cover the range exactly once.
 *
 * <p>The estimate never walks. It starts as a {@linkplain Scope#estimate bound} for the whole map,
 * and each split shares it out, which is all that a parallel stream needs to choose its tasks.
 */
final class ViewSpliterator<V, E> implements Spliterator<E> {
  static final int VALUES = ORDERED | NONNULL | CONCURRENT;
  static final int SORTED_SET = VALUES | DISTINCT | SORTED;

  /** How many parts one walk divides a range into. A single part is walked again when it splits. */
  private static final int PARTS = 256;

  private static final long UNKNOWN = -1;

  private final Function<Cursor<V>, E> element;
  private final int characteristics;
  private final @Nullable Comparator<? super E> comparator;

  private Scope<V> scope;
  private long estimate = UNKNOWN;

  /** The first key of each part of the scope but the first. */
  private List<byte[]> dividers = List.of();

  /** On the entry last consumed, or null if none of the scope has been. */
  private @Nullable Cursor<V> cursor;

  private boolean exhausted;

  ViewSpliterator(
      Scope<V> scope,
      Function<Cursor<V>, E> element,
      int characteristics,
      @Nullable Comparator<? super E> comparator) {
    this.scope = scope;
    this.element = element;
    this.characteristics = characteristics;
    this.comparator = comparator;
  }

  @Override
  public boolean tryAdvance(Consumer<? super E> action) {
    requireNonNull(action, "action");
    Cursor<V> position = position();
    exhausted = exhausted || !scope.advance(position);
    if (exhausted) {
      return false;
    }
    action.accept(element.apply(position));
    return true;
  }

  @Override
  public void forEachRemaining(Consumer<? super E> action) {
    requireNonNull(action, "action");
    if (exhausted) {
      return;
    }
    exhausted = true;
    Cursor<V> position = position();
    while (scope.advance(position)) {
      action.accept(element.apply(position));
    }
  }

  @Override
  public @Nullable Spliterator<E> trySplit() {
    if (exhausted) {
      return null;
    }
    dropConsumed();
    if (dividers.isEmpty()) {
      dividers = findDividers();
    }
    return dividers.isEmpty() ? null : splitAt(dividers.size() / 2);
  }

  @Override
  public long estimateSize() {
    if (exhausted) {
      return 0;
    }
    if (estimate == UNKNOWN) {
      estimate = scope.estimate();
    }
    return estimate;
  }

  @Override
  public int characteristics() {
    return characteristics;
  }

  @Override
  public @Nullable Comparator<? super E> getComparator() {
    if (!hasCharacteristics(SORTED)) {
      throw new IllegalStateException("The values of a map are not sorted");
    }
    return comparator;
  }

  private Cursor<V> position() {
    if (cursor == null) {
      cursor = scope.cursor();
    }
    return cursor;
  }

  private void dropConsumed() {
    if (cursor != null) {
      scope = scope.beyond(cursor);
      cursor = null;
      dividers = List.of();
    }
  }

  private List<byte[]> findDividers() {
    long size = scope.count();
    long parts = Math.min(PARTS, size);
    List<byte[]> keys = new ArrayList<>();
    Cursor<V> walk = scope.cursor();
    long nextDivider = parts < 2 ? 0 : size / parts;
    for (long index = 0; keys.size() + 1 < parts && scope.advance(walk); index++) {
      if (index == nextDivider) {
        keys.add(walk.key());
        nextDivider = size * (keys.size() + 1) / parts;
      }
    }
    return keys;
  }

  /** Hands over the parts before the divider at {@code index}, and keeps the rest. */
  private Spliterator<E> splitAt(int index) {
    byte[] divider = dividers.get(index);
    ViewSpliterator<V, E> head =
        new ViewSpliterator<>(
            scope.narrow(null, new Bound(divider, false)), element, characteristics, comparator);
    head.estimate = (long) (estimateSize() * ((index + 1.0) / (dividers.size() + 1)));
    head.dividers = dividers.subList(0, index);
    scope = scope.narrow(new Bound(divider, true), null);
    estimate -= head.estimate;
    dividers = dividers.subList(index + 1, dividers.size());
    return head;
  }
}
