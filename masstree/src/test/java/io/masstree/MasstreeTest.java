package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MasstreeTest {
  private static final byte[] KEY = text("a key that is absent at first");
  private static final byte[] TOO_LONG = new byte[OrderedMap.MAX_KEY_LENGTH + 1];

  private final Random random = new Random(1);
  private final NavigableMap<byte[], Integer> model = Trees.model(SampleKeys.awkward(random, 3000));
  private final Masstree<Integer> tree = Masstree.create();

  MasstreeTest() {
    model.forEach(tree::put);
  }

  /** This is also what shows that a refused call changed nothing. */
  @AfterEach
  void checkTree() {
    Trees.check(tree, model);
    Trees.check(tree.snapshot());
  }

  @Test
  void putAndRemoveReturnThePreviousValue() {
    assertThat(tree.put(KEY, 1)).isNull();
    assertThat(tree.put(KEY, 2)).isEqualTo(1);
    assertThat(tree.remove(KEY)).isEqualTo(2);
    assertThat(tree.remove(KEY)).isNull();
  }

  @Test
  void keysAreCopiedInAndOut() {
    for (byte[] key : SampleKeys.awkward(random, 1000)) {
      model.put(key.clone(), -1);
      tree.put(key, -1);
      Arrays.fill(key, (byte) 1);
    }
    for (Cursor<Integer> cursor = tree.cursor(); cursor.next(); ) {
      Arrays.fill(cursor.key(), (byte) 1);
    }

    assertThat(tree.size()).isEqualTo(model.size());
  }

  @Test
  void compareAndSetComparesByIdentityAndTakesNullForAbsent() {
    Masstree<List<String>> lists = Masstree.create();
    List<String> stored = new ArrayList<>();

    assertThat(lists.compareAndSet(KEY, stored, stored)).isFalse();
    assertThat(lists.compareAndSet(KEY, null, null)).isTrue();
    assertThat(lists.compareAndSet(KEY, null, stored)).isTrue();
    assertThat(lists.compareAndSet(KEY, null, stored)).isFalse();
    assertThat(lists.compareAndSet(KEY, new ArrayList<>(), null)).isFalse();
    assertThat(lists.compareAndSet(KEY, stored, stored)).isTrue();
    assertThat(lists.size()).isEqualTo(1);
    assertThat(lists.compareAndSet(KEY, stored, null)).isTrue();
    Trees.check(lists, Trees.model());
  }

  @Test
  void getAllAnswersInTheOrderOfItsKeys() {
    for (int size : new int[] {0, 1, 31, 32, 33, 5000}) {
      List<byte[]> keys = SampleKeys.awkward(random, size);
      List<byte[]> sorted = keys.stream().sorted(Arrays::compareUnsigned).toList();

      assertThat(tree.getAll(keys)).isEqualTo(keys.stream().map(model::get).toList());
      assertThat(tree.getAll(sorted)).isEqualTo(sorted.stream().map(model::get).toList());
      assertThat(tree.snapshot().getAll(keys)).isEqualTo(tree.getAll(keys));
    }
  }

  @Test
  void putAllKeepsTheLastValueOfARepeatedKey() {
    List<byte[]> keys = SampleKeys.awkward(random, 5000);
    NavigableMap<byte[], Integer> batch = Trees.model(keys);
    assertThat(batch).hasSizeLessThan(keys.size());

    tree.putAll(keys, Stream.iterate(0, i -> i + 1).limit(keys.size()).toList());
    model.putAll(batch);
  }

  @Test
  void nullsAreRefused() {
    Stream.<ThrowingCallable>of(
            () -> tree.get(null),
            () -> tree.put(null, 1),
            () -> tree.put(KEY, null),
            () -> tree.put(model.firstKey(), null),
            () -> tree.putIfAbsent(KEY, null),
            () -> tree.remove(null),
            () -> tree.compareAndSet(null, null, 1),
            () -> tree.removeRange(null, KEY),
            () -> tree.getAll(Arrays.asList(KEY, null)),
            () -> tree.putAll(Arrays.asList(KEY, null), List.of(1, 2)),
            () -> tree.putAll(List.of(KEY, number(1)), Arrays.asList(1, null)),
            () -> tree.snapshot().diff(null))
        .forEach(call -> assertThatNullPointerException().isThrownBy(call));
  }

  @Test
  void oversizedKeyIsRefusedWithTheLimitAndItsSize() {
    Stream.<ThrowingCallable>of(
            () -> tree.put(TOO_LONG, 1),
            () -> tree.putIfAbsent(TOO_LONG, 1),
            () -> tree.compareAndSet(TOO_LONG, null, 1),
            () -> tree.cursor().put(TOO_LONG, 1),
            () -> tree.putAll(List.of(KEY, TOO_LONG), List.of(1, 2)))
        .forEach(
            call ->
                assertThatIllegalArgumentException()
                    .isThrownBy(call)
                    .withMessageContainingAll("65535", "65536"));
  }

  @Test
  void oversizedKeyIsSimplyAbsent() {
    // Its suffix's length, cut to 16 bits, is that of a stored one.
    byte[] wrapped = concat(KEY, TOO_LONG);
    tree.put(KEY, 1);
    model.put(KEY, 1);

    assertThat(tree.get(wrapped)).isNull();
    assertThat(tree.getAll(List.of(TOO_LONG))).containsOnlyNulls();
    assertThat(tree.remove(wrapped)).isNull();
    assertThat(tree.compareAndSet(wrapped, 1, null)).isFalse();
  }

  @Test
  void putAllRefusesListsOfDifferentSizes() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tree.putAll(List.of(KEY), List.of(1, 2)))
        .withMessageContainingAll("1", "2");
  }

  @Test
  void removeRangeRefusesBoundsInTheWrongOrder() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> tree.removeRange(model.lastKey(), model.firstKey()));
  }
}
