package io.masstree.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Change;
import io.masstree.Masstree;
import io.masstree.Snapshot;
import io.masstree.Trees;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One call of a tree, and what may be true after it.
 *
 * @param call makes the call, and nothing after it that could fail
 * @param settle is told whether the call threw, checks its outcome and updates the model
 */
record Attempt(Runnable call, Consumer<Boolean> settle) {
  private static final Integer VALUE = 99;

  /** Returns whether the call threw. */
  boolean run(Fault fault, int point) {
    boolean threw = fault.stops(call, point);
    settle.accept(threw);
    return threw;
  }

  static Attempt put(Subject subject, byte[] key) {
    Object[] previous = {null};
    return new Attempt(
        () -> previous[0] = subject.tree.put(key, VALUE),
        threw -> assertThat(previous[0]).isEqualTo(threw ? null : subject.model.put(key, VALUE)));
  }

  static Attempt remove(Subject subject, byte[] key) {
    Object[] previous = {null};
    return new Attempt(
        () -> previous[0] = subject.tree.remove(key),
        threw -> assertThat(previous[0]).isEqualTo(threw ? null : subject.model.remove(key)));
  }

  static Attempt compareAndSet(Subject subject, byte[] key) {
    Integer expected = subject.tree.get(key);
    boolean[] isSet = {false};
    return new Attempt(
        () -> isSet[0] = subject.tree.compareAndSet(key, expected, VALUE),
        threw -> {
          assertThat(isSet[0]).isEqualTo(!threw);
          if (!threw) {
            subject.model.put(key, VALUE);
          }
        });
  }

  /** The keys of the range all go or all stay, as the first call after the error must see. */
  static Attempt removeRange(Subject subject, byte[] from, byte[] to) {
    var range = to == null ? subject.model.tailMap(from) : subject.model.subMap(from, to);
    return new Attempt(
        () -> subject.tree.removeRange(from, to),
        threw -> {
          if (!threw || (!range.isEmpty() && !subject.tree.containsKey(range.lastKey()))) {
            range.clear();
          }
        });
  }

  /** The keys, which are absent, are put up to some index. */
  static Attempt putAll(Subject subject, List<byte[]> keys) {
    List<Integer> values = keys.stream().map(key -> VALUE).toList();
    return new Attempt(
        () -> subject.tree.putAll(keys, values),
        threw ->
            keys.stream()
                .takeWhile(key -> !threw || subject.tree.containsKey(key))
                .forEach(key -> subject.model.put(key, VALUE)));
  }

  static Attempt getAll(Subject subject, List<byte[]> keys) {
    Object[] values = {null};
    return new Attempt(
        () -> values[0] = subject.tree.getAll(keys),
        threw ->
            assertThat(values[0])
                .isEqualTo(threw ? null : keys.stream().map(subject.model::get).toList()));
  }

  static Attempt snapshot(Subject subject) {
    Snapshot<?>[] taken = {null};
    return new Attempt(
        () -> taken[0] = subject.tree.snapshot(),
        threw -> assertThat(threw || taken[0].size() == subject.model.size()).isTrue());
  }

  /** A cursor on {@code start} steps, or else seeks {@code target}. If that fails, it stays. */
  static Attempt move(Subject subject, byte[] start, byte[] target) {
    assertThat(subject.cursor.seek(start)).isTrue();
    Map.Entry<byte[], Integer> goal =
        target == null ? subject.model.higherEntry(start) : subject.model.ceilingEntry(target);
    return new Attempt(
        target == null ? subject.cursor::next : () -> subject.cursor.seek(target),
        threw -> {
          Map.Entry<byte[], Integer> at = threw ? subject.model.floorEntry(start) : goal;
          Trees.checkMove(true, subject.cursor, at);
          Map.Entry<byte[], Integer> next = subject.model.higherEntry(at.getKey());
          Trees.checkMove(subject.cursor.next(), subject.cursor, next);
        });
  }

  /** An iterator of changes goes on rightly or refuses to. */
  static Attempt difference(Subject subject) {
    Snapshot<Integer> empty = Trees.<Integer>of(Trees.NARROW).snapshot();
    Iterator<Change<Integer>> changes = empty.diff(subject.tree.snapshot()).iterator();
    boolean[] hasNext = {false};
    return new Attempt(
        () -> hasNext[0] = changes.hasNext(),
        threw -> {
          List<Integer> values = new ArrayList<>();
          if (!isRefused(threw, () -> changes.forEachRemaining(each -> values.add(each.after())))) {
            assertThat(values).isEqualTo(List.copyOf(subject.model.values()));
          }
        });
  }

  /** A builder that is given the subject's entries builds the same tree, or refuses to. */
  static Attempt build(Subject subject) {
    Masstree.Builder<Integer> builder = Trees.builder(Trees.NARROW);
    byte[] last = subject.model.lastKey();
    Integer value = subject.model.get(last);
    subject.model.headMap(last).forEach(builder::add);
    return new Attempt(
        () -> builder.add(last, value),
        threw -> {
          List<Masstree<Integer>> built = new ArrayList<>();
          if (!isRefused(threw, () -> built.add(builder.build()))) {
            Trees.check(built.get(0), subject.model.headMap(last, !threw));
          }
        });
  }

  private static boolean isRefused(boolean mayBe, Runnable use) {
    try {
      use.run();
      return false;
    } catch (IllegalStateException e) {
      assertThat(mayBe).as("refused without an error").isTrue();
      return true;
    }
  }
}
