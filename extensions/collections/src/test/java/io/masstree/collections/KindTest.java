package io.masstree.collections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.KeyCodec;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreSnapshot;
import io.masstree.persistence.Transaction;
import io.masstree.persistence.TransactionConflictException;
import io.masstree.persistence.ValueCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KindTest {
  private static final KeyCodec<String> TEXT = KeyCodec.utf8();
  private static final Schema<Multimap<String, String>> PAIRS = Multimap.schema(TEXT, TEXT);
  private static final Map<MapKind, Schema<?>> SCHEMAS =
      Map.of(
          MapKind.MULTIMAP, PAIRS,
          MapKind.COLUMNS, ColumnMap.schema(TEXT, TEXT, ValueCodec.utf8()),
          MapKind.EXPIRING, ExpiringMap.schema(TEXT, ValueCodec.utf8()));

  @TempDir Path directory;

  @Test
  void everyKindRefusesEveryOther() {
    try (Store store = Store.inMemory()) {
      store.map("PLAIN");
      store.map(
          "OTHER",
          new Label.Names("io.masstree:multimap/2:utf8", "").keyCodec(),
          ValueCodec.utf8());
      SCHEMAS.forEach((kind, schema) -> schema.open(store, kind.name()));
      SCHEMAS.forEach(
          (kind, schema) -> {
            for (MapKind other : EnumSet.complementOf(EnumSet.of(kind))) {
              assertThat(MapKind.of(store, other.name())).contains(other);
              assertThatIllegalArgumentException()
                  .isThrownBy(() -> schema.open(store, other.name()))
                  .withMessageContainingAll(other.description(), "not " + kind.description());
              assertThatIllegalArgumentException()
                  .isThrownBy(() -> schema.view(Home.stored(store, other.name())));
              assertThatIllegalArgumentException()
                  .isThrownBy(() -> schema.bulkLoader(store, other.name()));
            }
            assertThatIllegalArgumentException()
                .isThrownBy(() -> store.map(kind.name(), TEXT, ValueCodec.utf8()));
          });
    }
  }

  @Test
  void aCollectionIsNoOrdinaryMapToOpenOrLoad() {
    try (Store store = Store.inMemory();
        var early = store.bulkLoader("pairs")) {
      PAIRS.open(store, "pairs");
      for (Runnable use :
          List.<Runnable>of(
              () -> store.map("pairs"),
              () -> store.transact(transaction -> transaction.map("pairs")),
              () -> store.bulkLoader("pairs"),
              early::commit)) {
        assertThatIllegalArgumentException().isThrownBy(use::run).withMessageContaining("multimap");
      }
    }
  }

  @Test
  void otherCodecsAreRefusedButBytesFitAny() {
    var bytes = Multimap.schema(KeyCodec.bytes(), KeyCodec.bytes());
    try (Store store = Store.inMemory()) {
      PAIRS.open(store, "typed").put("a", "1");
      try (var loader = Multimap.loader(bytes, store, "typed")) {
        loader.add("a".getBytes(UTF_8), "2".getBytes(UTF_8));
        loader.commit();
      }
      bytes.open(store, "untyped").put("b".getBytes(UTF_8), "3".getBytes(UTF_8));

      assertThat(PAIRS.open(store, "typed").get("a")).containsExactly("1", "2");
      assertThat(PAIRS.open(store, "untyped").get("b")).containsExactly("3");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Multimap.schema(TEXT, KeyCodec.ints()).open(store, "typed"))
          .withMessageContaining(KeyCodec.ints().name());
    }
  }

  @ParameterizedTest
  @EnumSource(StoreOptions.Mode.class)
  void theKindTravelsWithTheMap(StoreOptions.Mode mode) {
    try (Store store = Home.open(directory.resolve("store"), mode)) {
      PAIRS.open(store, "first").put("a", "1");
      store.fork("first", "fork");
      store.snapshot("first", "snapshot");
      store.map("renamed", TEXT, ValueCodec.utf8());
      store.rename("first", "renamed");
      PAIRS.open(store, "fork").clear();
      PAIRS.open(store, "logged");
      store.backup(directory.resolve("backup"));
      store.compact();
    }
    Store.repair(directory.resolve("store"), directory.resolve("repaired"));
    for (String copy : List.of("store", "backup", "repaired")) {
      try (Store store = Home.open(directory.resolve(copy), mode);
          StoreSnapshot all = store.snapshot()) {
        assertThat(all.names()).containsExactly("fork", "logged", "renamed", "snapshot");
        assertThat(all.names().stream().map(name -> PAIRS.view(all.map(name)).size()))
            .containsExactly(0L, 0L, 1L, 1L);
      }
    }
  }

  @Test
  void anOrdinaryMapStaysOneWithTheSameBytesAndUnderTheSameName() {
    try (Store store = Store.inMemory()) {
      var pairs = PAIRS.open(store, "pairs");
      pairs.put("a", "1");
      for (var cursor = Home.stored(store, "pairs").cursor(); cursor.next(); ) {
        store.map("copy").put(cursor.key(), cursor.value());
      }
      assertThat(MapKind.of(store, "copy")).contains(MapKind.PLAIN);

      store.rename("copy", "pairs");
      assertThat(MapKind.of(store, "pairs")).contains(MapKind.PLAIN);
      assertThatIllegalStateException().isThrownBy(() -> pairs.put("a", "2"));
      assertThatIllegalStateException().isThrownBy(() -> store.transact(pairs::in));

      PAIRS.open(store, "dropped");
      store.drop("dropped");
      assertThat(MapKind.of(store, "dropped")).isEmpty();
      assertThat(MapKind.of(store.map("dropped"))).isEqualTo(MapKind.PLAIN);
    }
  }

  @Test
  void aCrashAtAnyByteOfTheCreationLeavesTheKindOrNoMap() throws IOException {
    Path live = directory.resolve("live");
    try (Store store = Store.open(live)) {
      Path log = logOf(live);
      byte[] before = Files.readAllBytes(log);
      PAIRS.open(store, "pairs");
      byte[] after = Files.readAllBytes(log);
      int start = Arrays.mismatch(before, after);
      int end = after.length;
      while (after[end - 1] == 0) {
        end--;
      }
      Path crashed = Files.createDirectory(directory.resolve("crashed"));
      Files.copy(live.resolve("pages"), crashed.resolve("pages"));
      Set<Optional<MapKind>> outcomes = new LinkedHashSet<>();
      for (int cut = start; cut <= end; cut++) {
        byte[] torn = Arrays.copyOf(before, after.length);
        System.arraycopy(after, 0, torn, 0, cut);
        Files.write(crashed.resolve(log.getFileName()), torn);
        try (Store found = Store.open(crashed, StoreOptions.builder().readOnly(true).build())) {
          outcomes.add(MapKind.of(found, "pairs"));
        }
      }
      assertThat(outcomes).containsExactly(Optional.empty(), Optional.of(MapKind.MULTIMAP));
    }
  }

  private static Path logOf(Path store) throws IOException {
    try (Stream<Path> files = Files.list(store)) {
      return files
          .filter(file -> file.getFileName().toString().contains("log"))
          .findAny()
          .orElseThrow();
    }
  }

  @Test
  void neitherAnAbandonedLoadNorAReaderCreatesAMap() {
    try (Store store = Store.open(directory);
        var loader = Multimap.loader(PAIRS, store, "pairs")) {
      loader.add("a", "1");
    }
    try (Store store = Store.open(directory, StoreOptions.builder().readOnly(true).build())) {
      assertThatExceptionOfType(NoSuchElementException.class)
          .isThrownBy(() -> PAIRS.open(store, "pairs"))
          .withMessageContaining("pairs");
    }
  }

  @Test
  void versionsAndTransactionsAreIsolated() {
    try (Store store = Store.inMemory()) {
      var pairs = PAIRS.open(store, "pairs");
      var fork = pairs.fork();
      try (Transaction transaction = store.transaction();
          var snapshot = pairs.snapshot()) {
        var inside = pairs.in(transaction);
        inside.put("a", "count " + inside.count("a"));
        fork.put("a", "fork");
        pairs.put("a", "live");

        assertThatExceptionOfType(TransactionConflictException.class)
            .isThrownBy(transaction::commit);
        assertThatExceptionOfType(UnsupportedOperationException.class)
            .isThrownBy(() -> snapshot.put("a", "snapshot"));
        assertThat(snapshot.isEmpty()).isTrue();
        assertThat(fork.get("a")).containsExactly("fork");
      }
      fork.close();
      pairs.close();
      assertThatIllegalStateException().isThrownBy(fork::size);
      assertThat(pairs.get("a")).containsExactly("live");
    }
  }
}
