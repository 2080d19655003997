package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.ValueCodec;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ColumnMapTest {
  private static final Schema<ColumnMap<String, String, Integer>> ROWS =
      ColumnMap.schema(KeyCodec.utf8(), KeyCodec.utf8(), ValueCodec.ints());

  @ParameterizedTest
  @EnumSource(Home.Place.class)
  void racingPutsAreAtomicAndLeaveEachOthersColumnsAlone(
      Home.Place place, @TempDir Path directory) {
    try (var home = new Home<>(ROWS, place, directory)) {
      var rows = home.get();
      Stream.of("a", "b", "c")
          .map(own -> CompletableFuture.runAsync(() -> race(rows, own), ColumnMapTest::onNewThread))
          .toList()
          .forEach(CompletableFuture::join);
      assertThat(rows.row("key")).hasSize(6);
    }
  }

  private static void onNewThread(Runnable task) {
    new Thread(task).start();
  }

  private static void race(ColumnMap<String, String, Integer> rows, String own) {
    for (int count = 0; count < 3000; count++) {
      rows.put("key", Map.of(own + 1, count, own + 2, count));
      Map<String, Integer> row = rows.row("key");
      assertThat(row.get(own + 1)).isEqualTo(count);
      for (String any : List.of("a", "b", "c")) {
        assertThat(row.get(any + 1)).isEqualTo(row.get(any + 2));
      }
    }
  }

  @Test
  void aPutWithOneBadColumnChangesNone() {
    var rows = ROWS.inMemory();
    rows.put("key", "a", 1);
    Map<String, Integer> withNull = new HashMap<>(Map.of("a", 2));
    withNull.put("b", null);

    assertThatNullPointerException().isThrownBy(() -> rows.put("key", withNull));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> rows.put("key", Map.of("a", 2, "\ud800", 2)));
    assertThat(rows.row("key")).isEqualTo(Map.of("a", 1));
  }

  @Test
  @SuppressWarnings("ArrayAsKeyOfSetOrMap") // Two equal names are the point.
  void arraysAreComparedByContentAndCopied() {
    var rows = ColumnMap.schema(KeyCodec.ints(), KeyCodec.bytes(), ValueCodec.bytes()).inMemory();
    byte[] last = {2};
    Map<byte[], byte[]> twice = new LinkedHashMap<>();
    twice.put(new byte[] {7}, new byte[] {1});
    twice.put(new byte[] {7}, last);

    assertThat(rows.put(0, twice)).isEqualTo(1);
    last[0] = 3;
    rows.get(0, new byte[] {7})[0] = 4;
    assertThat(rows.row(0).get(new byte[] {7})).containsExactly(2);
  }

  @Test
  void aLoadedRowReplacesItsKeysRowAndNeedsAColumn() {
    try (Store store = Store.inMemory()) {
      var rows = ROWS.open(store, "rows");
      rows.put("key", "old", 1);
      try (var loader = ColumnMap.loader(ROWS, store, "rows")) {
        assertThatIllegalArgumentException().isThrownBy(() -> loader.add("none", Map.of()));
        loader.add("key", Map.of("new", 2));
        loader.commit();
      }
      assertThat(rows.scan(KeyRange.all()).toList())
          .isEqualTo(List.of(Map.entry("key", Map.of("new", 2))));
    }
  }
}
