package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.repeat;
import static io.masstree.SampleKeys.text;
import static io.masstree.Trees.checkMove;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.masstree.bordernode.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@MethodSource(Trees.SHAPES)
class CursorTest {
  private static final byte[] ABOVE_ALL = repeat(0xFF, OrderedMap.MAX_KEY_LENGTH + 1);

  private final Random random = new Random(1);
  private final NavigableMap<byte[], Integer> model = Trees.model(SampleKeys.awkward(random, 1500));
  private final Masstree<Integer> tree;
  private final Cursor<Integer> cursor;

  CursorTest(Shape shape) {
    tree = Trees.of(shape, model);
    cursor = tree.cursor();
  }

  @AfterEach
  void checkTree() {
    Trees.check(tree, model);
  }

  @Test
  void newCursorIsOnNoEntryAndStepsToEitherEnd() {
    Cursor<Integer> other = tree.cursor();

    checkOnNoEntry();
    checkMove(cursor.next(), cursor, model.firstEntry());
    checkMove(other.previous(), other, model.lastEntry());
  }

  @Test
  void noMoveFindsAnythingInAnEmptyTree() {
    tree.removeRange(new byte[0], null);
    model.clear();
    byte[] key = text("key");

    assertThat(List.of(cursor.next(), cursor.previous(), cursor.first(), cursor.last()))
        .containsOnly(false);
    assertThat(
            List.of(
                cursor.seek(key),
                cursor.seekFloor(key),
                cursor.seekHigher(key),
                cursor.seekLower(key)))
        .containsOnly(false);
    checkOnNoEntry();
  }

  @Test
  void seeksFindTheNeighboursOfStoredAndAbsentKeys() {
    for (byte[] key : SampleKeys.awkward(random, 2000)) {
      checkMove(cursor.seek(key), cursor, model.ceilingEntry(key));
      checkMove(cursor.seekFloor(key), cursor, model.floorEntry(key));
      checkMove(cursor.seekHigher(key), cursor, model.higherEntry(key));
      checkMove(cursor.seekLower(key), cursor, model.lowerEntry(key));
    }
  }

  @Test
  void seekTakesAKeyTooLongToStore() {
    for (byte[] stem : SampleKeys.awkward(random, 50)) {
      byte[] key = Arrays.copyOf(stem, OrderedMap.MAX_KEY_LENGTH + 300);
      checkMove(cursor.seek(key), cursor, model.ceilingEntry(key));
      checkMove(cursor.seekFloor(key), cursor, model.floorEntry(key));
    }
  }

  @Test
  void reverseScanFromPastTheLastKeyBeginsAtTheLastKey() {
    for (byte[] start : List.of(concat(model.lastKey(), new byte[1]), ABOVE_ALL)) {
      checkMove(cursor.seekFloor(start), cursor, model.lastEntry());
      assertThat(cursor.seek(start)).isFalse();
      checkMove(cursor.previous(), cursor, model.lastEntry());
      Cursor<Integer> bounded = tree.range(new byte[0], start).cursor();
      checkMove(bounded.previous(), bounded, model.lastEntry());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cursorThatRanOffAnEndStaysOffAndCanTurnRound(boolean up) {
    for (Map.Entry<byte[], Integer> entry : towards(up).entrySet()) {
      checkMove(step(up), cursor, entry);
    }

    assertThat(List.of(step(up), step(up), step(up))).containsOnly(false);
    checkOnNoEntry();
    checkMove(step(!up), cursor, towards(up).lastEntry());
  }

  @Test
  void cursorTurnsRoundAtEveryEntry() {
    cursor.first();
    for (Map.Entry<byte[], Integer> entry : model.tailMap(model.firstKey(), false).entrySet()) {
      checkMove(cursor.next(), cursor, entry);
      checkMove(cursor.previous(), cursor, model.lowerEntry(entry.getKey()));
      checkMove(cursor.next(), cursor, entry);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void removingAtTheCursorAndSteppingSkipsNothing(boolean up) {
    for (int oneIn : new int[] {3, 1}) {
      boolean found = up ? cursor.first() : cursor.last();
      for (byte[] key : List.copyOf(towards(up).keySet())) {
        checkMove(found, cursor, model.ceilingEntry(key));
        if (random.nextInt(oneIn) == 0) {
          assertThat(cursor.remove()).isEqualTo(model.remove(key));
        }
        found = step(up);
      }
      assertThat(found).isFalse();
    }
  }

  @Test
  void removalLeavesTheCursorInTheGap() {
    Map.Entry<byte[], Integer> removed = model.ceilingEntry(text("m"));
    cursor.seek(removed.getKey());

    assertThat(cursor.remove()).isEqualTo(model.remove(removed.getKey()));
    checkOnNoEntry();
    checkMove(cursor.previous(), cursor, model.lowerEntry(removed.getKey()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void scanCrossesAnEmptiedLayer(boolean up) {
    byte[] stem = text("a layer of its own, two slices down");
    List<byte[]> keys = IntStream.range(0, 200).mapToObj(i -> concat(stem, number(i))).toList();
    keys.forEach(key -> tree.put(key, 0));
    Cursor<Integer> inside = tree.cursor();
    inside.seek(keys.get(100));
    assertThat(up ? cursor.seekLower(stem) : cursor.seekHigher(keys.get(199))).isTrue();

    assertThat(Restructuring.during(tree, () -> keys.forEach(tree::remove)))
        .contains(Restructuring.COLLAPSE);

    checkMove(step(up), cursor, towards(up).higherEntry(stem));
    checkMove(up ? inside.next() : inside.previous(), inside, towards(up).higherEntry(stem));
  }

  @Test
  void cursorShowsTheEntryAsItWasOnArrival() {
    for (int i = 0; i < 500; i++) {
      Map.Entry<byte[], Integer> entry = model.pollFirstEntry();
      cursor.first();
      tree.put(entry.getKey(), -1);
      tree.remove(entry.getKey());

      checkMove(true, cursor, entry);
      assertThat(cursor.remove()).isNull();
    }
  }

  @Test
  void stepSeesWritesMadeSinceTheLastMove() {
    for (boolean on = cursor.first(); on; ) {
      byte[] here = cursor.key();
      byte[] key = random.nextInt(4) == 0 ? concat(here, new byte[1]) : SampleKeys.awkward(random);
      assertThat(tree.put(key, -1)).isEqualTo(model.put(key, -1));
      byte[] ahead = model.higherKey(here);
      if (ahead != null && random.nextBoolean()) {
        assertThat(tree.remove(ahead)).isEqualTo(model.remove(ahead));
      }
      on = cursor.next();
      checkMove(on, cursor, model.higherEntry(here));
    }
  }

  @Test
  void putMovesTheCursorToACopyOfItsKey() {
    for (byte[] key : SampleKeys.awkward(random, 300)) {
      byte[] reused = key.clone();
      assertThat(cursor.put(reused, -1)).isEqualTo(model.put(key, -1));
      Arrays.fill(reused, (byte) 1);

      checkMove(true, cursor, Map.entry(key, -1));
      boolean up = random.nextBoolean();
      checkMove(step(up), cursor, towards(up).higherEntry(key));
    }
  }

  @Test
  void refusedCallLeavesTheCursorWhereItWas() {
    cursor.first();

    assertThatNullPointerException().isThrownBy(() -> cursor.seek(null));
    assertThatNullPointerException().isThrownBy(() -> cursor.put(text("key"), null));
    checkMove(true, cursor, model.firstEntry());
    checkMove(cursor.next(), cursor, model.higherEntry(model.firstKey()));
  }

  @Test
  void copyKeyWritesTheKeyAndNothingElse() {
    for (byte[] key : model.keySet()) {
      byte[] buffer = repeat('-', 3 + key.length + 9);
      cursor.next();

      assertThat(cursor.keyLength()).isEqualTo(key.length);
      assertThat(cursor.copyKey(buffer, 3)).isEqualTo(key.length);
      assertThat(buffer).isEqualTo(concat(repeat('-', 3), key, repeat('-', 9)));
    }
  }

  @Test
  void copyKeyLeavesABufferThatIsTooShortUnchanged() {
    cursor.last();
    byte[] buffer = repeat('-', cursor.keyLength());

    assertThatIndexOutOfBoundsException().isThrownBy(() -> cursor.copyKey(buffer, 1));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> cursor.copyKey(buffer, -1));
    assertThat(buffer).containsOnly('-');
  }

  private boolean step(boolean up) {
    return up ? cursor.next() : cursor.previous();
  }

  private NavigableMap<byte[], Integer> towards(boolean up) {
    return up ? model : model.descendingMap();
  }

  private void checkOnNoEntry() {
    assertThatIllegalStateException().isThrownBy(cursor::key);
    assertThatIllegalStateException().isThrownBy(cursor::keyLength);
    assertThatIllegalStateException().isThrownBy(() -> cursor.copyKey(new byte[999], 0));
    assertThatIllegalStateException().isThrownBy(cursor::value);
    assertThatIllegalStateException().isThrownBy(cursor::remove);
  }
}
