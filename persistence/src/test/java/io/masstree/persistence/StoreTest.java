package io.masstree.persistence;

import static io.masstree.persistence.Stores.HOME;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.entries;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.put;
import static io.masstree.persistence.Stores.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contract of maps, cursors and batches, seen from one thread. */
class StoreTest {
  private static final byte[] A = bytes("a");
  private static final byte[] B = bytes("b");

  private final SimulatedDisk disk = new SimulatedDisk();

  @InBothModes
  void emptyAndLongestKeysSurviveTheLogAndThePages(Mode mode) {
    String longest = "k".repeat(OrderedMap.MAX_KEY_LENGTH);
    Map<String, String> expected = Map.of("", "", longest, "v".repeat(300_000));
    try (Store store = Stores.open(disk, mode)) {
      expected.forEach((key, value) -> put(store.map("m"), key, value));
      assertThat(contents(disk.afterKill(), HOME, mode).get("m")).isEqualTo(expected);
    }
    assertThat(contents(disk, HOME, mode).get("m")).isEqualTo(expected);
  }

  @Tag("soak")
  @InBothModes
  void theLargestValueSurvivesTheLogAndThePages(Mode mode, @TempDir Path directory) {
    byte[] value = new byte[StoreMap.MAX_VALUE_LENGTH];
    new Random(1).nextBytes(value);
    try (Store store =
        Store.open(directory, Stores.quiet(mode).checkpointBytes(1L << 40).build())) {
      store.map("m").put(A, value);
      assertHolds(directory, mode, value);
    }
    assertHolds(directory, mode, value);
  }

  private static void assertHolds(Path directory, Mode mode, byte[] value) {
    try (Store reader = Store.open(directory, Stores.readOnly(mode))) {
      assertThat(Arrays.mismatch(reader.map("m").get(A), value)).isEqualTo(-1);
    }
  }

  @InBothModes
  void keysPastTheLimitServeAsBoundsButAreNeverStored(Mode mode) {
    String longest = "k".repeat(OrderedMap.MAX_KEY_LENGTH);
    byte[] tooLong = bytes(longest + "\0");
    try (Store store = Stores.open(disk, mode)) {
      StoreMap map = store.map("m");
      put(map, longest, "1");
      put(map, "l", "2");
      store.checkpoint();

      assertThatIllegalArgumentException()
          .isThrownBy(() -> map.put(tooLong, A))
          .withMessageContainingAll("65536", "65535");
      assertThat(map.get(tooLong)).isNull();
      assertThat(map.remove(tooLong)).isNull();
      assertThat(map.countPrefix(tooLong)).isZero();
      assertThat(map.range(tooLong, null).size()).isEqualTo(1);
      assertThat(map.removeRange(tooLong, null)).isEqualTo(1);
      assertThat(contents(disk.afterKill(), HOME, mode).get("m")).containsOnlyKeys(longest);
    }
  }

  @Test
  void badArgumentsAreRefusedBeforeAnythingChanges() {
    try (Store store = Stores.open(disk, Mode.RESIDENT)) {
      StoreMap map = store.map("m");
      byte[] tooLarge = new byte[StoreMap.MAX_VALUE_LENGTH + 1];
      long steps = disk.steps();

      assertThatIllegalArgumentException()
          .isThrownBy(() -> map.putAll(List.of(A, B), List.of(A, tooLarge)))
          .withMessageContainingAll("268435457", "268435456");
      assertThatIllegalArgumentException().isThrownBy(() -> map.putAll(List.of(A), List.of()));
      assertThatIllegalArgumentException().isThrownBy(() -> map.removeRange(B, A));
      assertThatNullPointerException().isThrownBy(() -> map.put(A, null));
      assertThatNullPointerException().isThrownBy(() -> map.put(null, A));
      for (String name : List.of("", "line\nbreak", "\ud800", "\u00e9".repeat(128))) {
        assertThatIllegalArgumentException().isThrownBy(() -> store.map(name));
        assertThatIllegalArgumentException().isThrownBy(() -> store.fork("m", name));
      }
      assertThat(disk.steps()).isEqualTo(steps);
      assertThat(store.maps()).containsExactly(new MapInfo("m", 0, false, null, null));
    }
  }

  @InBothModes
  void changingAnArrayNeverChangesTheStore(Mode mode) {
    try (Store store = Stores.open(disk, mode)) {
      StoreMap map = store.map("m");
      byte[] key = bytes("a");
      byte[] value = bytes("1");
      map.put(key, value);
      key[0] = 'b';
      Batch batch = store.batch().put(map, key, value);
      key[0] = 'c';
      value[0] = '?';
      batch.commit();
      MapVersion snapshot = map.snapshot();
      Cursor<byte[]> cursor = map.cursor();
      cursor.first();
      store.map("empty");

      List.of(map.get(A), cursor.key(), cursor.value(), map.put(A, bytes("1")))
          .forEach(array -> Arrays.fill(array, (byte) '?'));
      store.diff("empty", "m", change -> Arrays.fill(change.after(), (byte) '?'));

      assertThat(entries(map)).isEqualTo(Map.of("a", "1", "b", "1")).isEqualTo(entries(snapshot));
      assertThat(text(cursor.key()) + text(cursor.value())).isEqualTo("a1");
    }
  }

  @InBothModes
  void aCursorWritesSeesLaterWritesAndTurnsRoundAtTheEnds(Mode mode) {
    try (Store store = Stores.open(disk, mode)) {
      StoreMap map = store.map("m");
      List.of("a", "c", "e").forEach(key -> put(map, key, key));
      store.checkpoint();
      put(map, "d", "d");
      Cursor<byte[]> cursor = map.cursor();
      cursor.first();
      put(map, "b", "b");
      map.remove(bytes("d"));

      assertThat(cursor.next()).isTrue();
      assertThat(cursor.next()).isTrue();
      assertThat(text(cursor.remove())).isEqualTo("c");
      assertThatIllegalStateException().isThrownBy(cursor::key);
      assertThat(cursor.next()).isTrue();
      assertThat(text(cursor.key())).isEqualTo("e");
      assertThat(cursor.next()).isFalse();
      assertThat(cursor.next()).isFalse();
      assertThat(cursor.previous()).isTrue();
      assertThat(cursor.previous()).isTrue();
      assertThat(text(cursor.key())).isEqualTo("b");
      assertThat(cursor.put(bytes("0"), A)).isNull();
      assertThat(cursor.previous()).isFalse();
      assertThat(cursor.previous()).isFalse();
      assertThat(cursor.next()).isTrue();
      assertThat(text(cursor.key())).isEqualTo("0");
    }
  }

  @InBothModes
  void aBatchWithAnUnmetExpectationWritesNothing(Mode mode) {
    try (Store store = Stores.open(disk, mode)) {
      StoreMap first = store.map("first");
      StoreMap second = store.map("second");
      first.put(A, B);
      long steps = disk.steps();

      assertThat(store.batch().put(second, A, A).expect(first, A, A).commit()).isFalse();
      assertThat(store.batch().expect(first, A, null).remove(first, A).commit()).isFalse();
      assertThat(disk.steps()).isEqualTo(steps);

      Batch move = store.batch().remove(first, A).expect(first, A, B).put(second, A, B);
      assertThat(move.expect(second, A, null).commit()).isTrue();
      assertThat(entries(first)).isEmpty();
      assertThat(get(second, "a")).isEqualTo("b");
      assertThatIllegalStateException().isThrownBy(move::commit);
    }
  }

  @Test
  void aBatchTakesOnlyTheLiveMapsOfItsStore() {
    try (Store store = Stores.open(disk, Mode.RESIDENT);
        Store other = Stores.open(new SimulatedDisk(), Mode.RESIDENT)) {
      StoreMap map = store.map("m");
      Batch batch = store.batch().put(map, A, A).put(store.map("doomed"), A, A);
      assertThatIllegalArgumentException().isThrownBy(() -> batch.put(other.map("m"), A, A));
      assertThatIllegalArgumentException().isThrownBy(() -> batch.put(map.fork(), A, A));
      store.drop("doomed");

      assertThatIllegalStateException().isThrownBy(batch::commit).withMessageContaining("dropped");
      assertThat(entries(map)).isEmpty();
    }
  }

  @InBothModes
  void snapshotsAndReadOnlyStoresRefuseWrites(Mode mode) {
    try (Store store = Stores.open(disk, mode)) {
      store.map("m");
      store.snapshot("m", "frozen");
      assertThatIllegalArgumentException().isThrownBy(() -> store.fork("m", "frozen"));
      assertThatThrownBy(() -> store.fork("no", "x")).isInstanceOf(NoSuchElementException.class);
    }
    try (Store store = Stores.open(disk, mode);
        Store reader = Store.open(disk, HOME, Stores.readOnly(mode))) {
      List<ThrowingCallable> writes =
          List.of(
              () -> store.map("frozen").put(A, A),
              () -> store.batch().remove(store.map("frozen"), A),
              () -> store.bulkLoader("frozen"),
              () -> store.map("m").snapshot().removeRange(A, null),
              () -> reader.map("m").remove(A),
              () -> reader.drop("m"),
              reader::batch,
              reader::checkpoint);
      writes.forEach(w -> assertThatThrownBy(w).isInstanceOf(UnsupportedOperationException.class));
      assertThatThrownBy(() -> reader.map("no")).isInstanceOf(NoSuchElementException.class);
      assertThat(reader.map("m").isReadOnly()).isTrue();
      assertThat(store.fork("frozen", "thawed").put(A, A)).isNull();
    }
  }

  @InBothModes
  void everythingOfAClosedStoreThrows(Mode mode) {
    Store store = Stores.open(disk, mode);
    StoreMap map = store.map("m");
    map.put(A, A);
    Cursor<byte[]> cursor = map.cursor();
    cursor.first();
    MapVersion snapshot = map.snapshot();
    Batch batch = store.batch().put(map, B, B);
    store.close();
    store.close();

    List<ThrowingCallable> calls =
        List.of(
            cursor::next,
            cursor::value,
            map::size,
            map::snapshot,
            () -> map.get(A),
            () -> map.put(A, A),
            () -> snapshot.get(A),
            () -> store.map("m"),
            batch::commit,
            store::sync,
            store::checkpoint,
            store::stats);
    calls.forEach(
        call -> assertThatIllegalStateException().isThrownBy(call).withMessageContaining("closed"));
    assertThat(disk.openHandles()).isZero();
  }

  @Test
  void optionsRefuseConflictsAndBadValues() {
    assertThatIllegalArgumentException()
        .isThrownBy(StoreOptions.builder().durability(Durability.FLUSHED).readOnly(true)::build)
        .withMessage("readOnly conflicts with durability");
    assertThatIllegalArgumentException()
        .isThrownBy(StoreOptions.builder().readOnly(true).createIfMissing(true)::build);
    assertThatIllegalArgumentException()
        .isThrownBy(StoreOptions.builder().cacheBytes(1 << 20)::build)
        .withMessageContaining("PAGED");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreOptions.builder().checkpointBytes(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StoreOptions.builder().syncInterval(Duration.ZERO));
    assertThat(StoreOptions.builder().readOnly(true).build().createIfMissing()).isFalse();
  }
}
