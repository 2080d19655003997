package io.masstree.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoadException.Reason;
import io.masstree.persistence.BulkLoader.OnDuplicate;
import io.masstree.persistence.BulkLoader.Result;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Mode.class)
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BulkLoaderTest {
  private static final Path DIRECTORY = Path.of("/store");
  private static final int MANY = 50_000;

  private final Store store;

  BulkLoaderTest(Mode mode) {
    store = Store.open(new SimulatedDisk(), DIRECTORY, StoreOptions.builder().mode(mode).build());
  }

  @AfterEach
  void closeStore() {
    store.close();
  }

  @Test
  void entriesAppearAtTheCommitAmongThoseNotYetCheckpointed() {
    StoreMap map = store.map("m");
    map.put(bytes("a"), bytes("old"));
    map.put(bytes("c"), bytes("old"));
    try (BulkLoader loader = store.bulkLoader("m");
        MapVersion before = map.snapshot()) {
      add(loader, "c=1", "=", "b=2", "c=3");
      assertThat(contents(map)).containsExactly("a=old", "c=old");
      assertThat(loader.commit()).isEqualTo(new Result(3, 1, 1));
      assertThat(contents(before)).containsExactly("a=old", "c=old");
    }
    assertThat(contents(map)).containsExactly("=", "a=old", "b=2", "c=3");
    assertThat(map.size()).isEqualTo(4);
  }

  @Test
  void theFirstValueCanWinAndTheMapsOwnIsTheFirst() {
    store.map("m").put(bytes("a"), bytes("old"));
    try (BulkLoader loader = store.bulkLoader("m").onDuplicate(OnDuplicate.FIRST)) {
      add(loader, "b=1", "a=2", "b=3");
      assertThat(loader.commit()).isEqualTo(new Result(2, 1, 1));
    }
    assertThat(contents(store.map("m"))).containsExactly("a=old", "b=1");
  }

  @Test
  void aRefusedLoadNamesTheEntryAndChangesNothing() {
    store.map("m").put(bytes("m"), bytes("old"));
    assertRefused(store.bulkLoader("m").sorted(), Reason.OUT_OF_ORDER, 4, "a=", "b=", "b=", "a=");
    assertRefused(store.bulkLoader("m").at(10).sorted(), Reason.OUT_OF_ORDER, 11, "é=", "z=");
    assertRefused(strict(), Reason.DUPLICATE, 2, "a=", "a=");
    assertRefused(strict(), Reason.DUPLICATE, 3, "b=", "a=", "b=");
    assertRefused(strict(), Reason.ALREADY_IN_MAP, 3, "z=", "a=", "m=");
    assertThat(contents(store.map("m"))).containsExactly("m=old");
  }

  @Test
  void onlyACommitCreatesTheMapAndItDoesSoForNoEntries() {
    try (BulkLoader loader = store.bulkLoader("m")) {
      addAscending(loader, 0, MANY);
    }
    assertThat(store.findMap("m")).isEmpty();
    assertThat(store.bulkLoader("m").commit()).isEqualTo(new Result(0, 0, 0));
    assertThat(store.findMap("m")).isPresent();
  }

  @Test
  void theLoadingThreadMayWriteToTheStoreMeanwhile() {
    try (BulkLoader loader = store.bulkLoader("m")) {
      addAscending(loader, 0, MANY);
      store.map("m").put(bytes("extra"), bytes(""));
      store.checkpoint();
      addAscending(loader, MANY, 2 * MANY);
      assertThat(loader.commit()).isEqualTo(new Result(2 * MANY, 0, 0));
    }
    assertThat(store.map("m").size()).isEqualTo(2 * MANY + 1);
  }

  @Test
  void twoLoadersMayBeOpenAtOnce() {
    try (BulkLoader one = store.bulkLoader("one");
        BulkLoader two = store.bulkLoader("two")) {
      addAscending(one, 0, MANY);
      addAscending(two, 0, MANY);
      two.commit();
      one.commit();
    }
    assertThat(contents(store.map("one"))).hasSize(MANY).isEqualTo(contents(store.map("two")));
  }

  @Test
  void progressRisesToTheNumberOfEntries() {
    List<Long> reports = new ArrayList<>();
    try (BulkLoader loader = store.bulkLoader("m").onProgress(reports::add)) {
      addAscending(loader, 1, MANY);
      addAscending(loader, 0, 1);
      loader.commit();
    }
    assertThat(reports).hasSizeGreaterThan(2).isSorted().endsWith((long) MANY);
  }

  @Test
  void anOversizedKeyIsRefusedAndTheLoadGoesOn() {
    try (BulkLoader loader = store.bulkLoader("m")) {
      assertThatThrownBy(() -> loader.add(new byte[65_536], new byte[0]))
          .hasMessageContainingAll("65536", "65535");
      loader.add(new byte[65_535], new byte[0]);
      assertThat(loader.commit().keys()).isOne();
    }
  }

  @Test
  void misuseIsRefused() {
    BulkLoader loader = store.bulkLoader("m");
    assertThatThrownBy(() -> loader.memoryBudget(1000))
        .isInstanceOf(IllegalArgumentException.class);
    add(loader, "a=");
    assertThatThrownBy(loader::sorted).isInstanceOf(IllegalStateException.class);
    loader.commit();
    assertThatThrownBy(loader::commit).isInstanceOf(IllegalStateException.class);
    store.snapshot("m", "frozen");
    assertThatThrownBy(() -> store.bulkLoader("frozen"))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void aLoadCannotOutliveItsStore() {
    try (BulkLoader loader = store.bulkLoader("m")) {
      addAscending(loader, 0, MANY);
      store.close();
      assertThatThrownBy(loader::commit).isInstanceOf(IllegalStateException.class);
    }
  }

  private BulkLoader strict() {
    return store.bulkLoader("m").onDuplicate(OnDuplicate.ERROR);
  }

  private static void assertRefused(
      BulkLoader loader, Reason reason, long position, String... entries) {
    BulkLoadException refused =
        catchThrowableOfType(
            BulkLoadException.class,
            () -> {
              add(loader, entries);
              loader.commit();
            });
    assertThat(refused.reason()).isEqualTo(reason);
    assertThat(refused.position()).isEqualTo(position);
    assertThat(new String(refused.key(), UTF_8) + "=").isEqualTo(entries[entries.length - 1]);
    assertThatThrownBy(loader::commit).isInstanceOf(IllegalStateException.class);
  }

  private static void add(BulkLoader loader, String... entries) {
    for (String entry : entries) {
      int equals = entry.indexOf('=');
      loader.add(bytes(entry.substring(0, equals)), bytes(entry.substring(equals + 1)));
    }
  }

  private static void addAscending(BulkLoader loader, int from, int to) {
    for (int i = from; i < to; i++) {
      loader.add(bytes("key" + (1_000_000 + i)), bytes("value"));
    }
  }

  private static List<String> contents(StoreMap map) {
    List<String> entries = new ArrayList<>();
    for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
      entries.add(new String(cursor.key(), UTF_8) + "=" + new String(cursor.value(), UTF_8));
    }
    return entries;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
