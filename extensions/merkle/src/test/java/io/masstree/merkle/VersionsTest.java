package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.numbered;
import static io.masstree.merkle.Fixtures.puts;
import static io.masstree.merkle.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.StoreSnapshot;
import io.masstree.persistence.Transaction;
import io.masstree.persistence.TransactionConflictException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Forks, snapshots, transactions and other writers, in both modes. */
@ParameterizedClass
@EnumSource(Mode.class)
class VersionsTest {
  @Parameter Mode mode;
  @TempDir Path directory;
  private Store store;
  private MerkleMap map;

  @BeforeEach
  void commitFifty() {
    store = Store.open(directory.resolve("store"), Fixtures.options(mode));
    map = MerkleMap.open(store, "m");
    map.commit(puts(numbered(50)));
  }

  @AfterEach
  void close() {
    store.close();
  }

  private static void assertHolds(MerkleMap map, int count) {
    Root root = Reference.root(numbered(count));
    assertThat(map.root()).isEqualTo(root);
    assertThat(map.check()).isEqualTo(root);
    assertThat(map.prove(key(count - 1)).proves(root, key(count - 1), value(count - 1))).isTrue();
    assertThat(map.prove(key(count)).proves(root, key(count), null)).isTrue();
  }

  private static void assertReadOnly(MerkleMap map) {
    assertThatThrownBy(() -> map.commit(new Changes()))
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @Test
  void durableForksAndSnapshotsTakeTheTrieAlongAndOutliveTheirSource() {
    store.fork("m", "fork");
    store.snapshot("m", "monday");
    map.commit(puts(numbered(60)));
    MerkleMap.open(store, "fork").commit(puts(numbered(70)));
    assertHolds(map, 60);
    store.drop("m");
    assertThatIllegalStateException().isThrownBy(map::root);
    store.compact();
    store.backup(directory.resolve("backup"));

    try (Store copy = Store.open(directory.resolve("backup"), Fixtures.options(mode))) {
      assertHolds(MerkleMap.open(copy, "fork"), 70);
      assertHolds(MerkleMap.open(copy, "monday"), 50);
      assertReadOnly(MerkleMap.open(copy, "monday"));
      assertThat(MerkleMap.open(copy, "m").root()).isEqualTo(Root.EMPTY);
    }
  }

  @Test
  void aRenameSwapsTheEntriesAndTheTrieTogether() {
    MerkleMap next = MerkleMap.open(store, "next");
    next.commit(puts(numbered(20)));

    store.rename("next", "m");

    assertHolds(map, 20);
    assertThatIllegalStateException().isThrownBy(next::root);
    map.commit(puts(numbered(21)));
    assertHolds(map, 21);
  }

  @Test
  void aPlainMapRenamedOverItGivesNoRoot() {
    store.map("plain").put(key(0), value(0));

    store.rename("plain", "m");

    assertThatThrownBy(map::root)
        .isInstanceOfAny(IllegalStateException.class, StaleTrieException.class);
    assertThatIllegalArgumentException().isThrownBy(() -> MerkleMap.open(store, "m"));
    assertThat(OrdinaryMaps.root(store.map("m"))).isEqualTo(Reference.root(numbered(1)));
  }

  @Test
  void versionsInMemoryAreIndependent() {
    MerkleVersion fork = map.fork();
    try (MerkleVersion snapshot = map.snapshot();
        StoreSnapshot all = store.snapshot()) {
      map.commit(puts(numbered(60)));
      fork.commit(puts(numbered(70)));
      try (MerkleVersion second = fork.fork()) {
        second.commit(new Changes().remove(key(69)));
        assertHolds(fork, 70);
        fork.close();
        assertHolds(second, 69);
      }

      assertHolds(map, 60);
      assertHolds(snapshot, 50);
      assertHolds(map.in(all), 50);
      assertReadOnly(snapshot);
      assertReadOnly(map.in(all));
      assertThatIllegalStateException().isThrownBy(fork::root);
    }
  }

  @Test
  void aTransactionsCommitsTakeEffectWithItsOtherWritesOrNotAtAll() {
    try (Transaction dropped = store.transaction()) {
      map.in(dropped).commit(puts(numbered(55)));
    }
    try (Transaction transaction = store.transaction()) {
      MerkleMap within = map.in(transaction);
      within.commit(puts(numbered(60)));
      transaction.map("roots").set(key(0), within.commit(puts(numbered(600))).bytes());
      assertHolds(within, 600);
      assertHolds(map, 50);
      transaction.commit();
    }
    assertHolds(map, 600);
    assertThat(store.map("roots").get(key(0))).isEqualTo(map.root().bytes());
  }

  @Test
  void aTransactionConflictsWithAnyOtherCommit() {
    try (Transaction transaction = store.transaction()) {
      map.in(transaction).commit(new Changes().remove(key(0)));
      map.commit(puts(numbered(51)));
      assertThatThrownBy(transaction::commit).isInstanceOf(TransactionConflictException.class);
    }
    assertHolds(map, 51);
  }

  @Test
  void aReadOnlyStoreProvesAndFollowsTheWriter() {
    store.sync();
    StoreOptions reading = StoreOptions.builder().mode(mode).readOnly(true).build();
    try (Store reader = Store.open(directory.resolve("store"), reading)) {
      MerkleMap seen = MerkleMap.open(reader, "m");
      map.commit(puts(numbered(60)));
      store.sync();
      assertHolds(seen, 50);
      reader.refresh();
      assertHolds(seen, 60);
      assertReadOnly(seen);
      assertThatThrownBy(() -> MerkleMap.open(reader, "other"))
          .isInstanceOf(NoSuchElementException.class);
    }
  }

  @Test
  void writersLoseNothingAndReadersSeeOnlyWholeCommits() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      List<Future<?>> writers = new ArrayList<>();
      for (int writer = 0; writer < 3; writer++) {
        int first = 50 + 100 * writer;
        MerkleMap own = writer == 0 ? MerkleMap.open(store, "m") : map;
        writers.add(threads.submit(() -> addAndChurn(own, first)));
      }
      do {
        Proof proof = map.prove(Fixtures.keys(0, 50));
        assertThat(proof.proves(proof.root(), key(7), value(7))).isTrue();
        assertThat(map.root()).isNotEqualTo(Root.EMPTY);
      } while (!writers.stream().allMatch(Future::isDone));
      for (Future<?> writer : writers) {
        writer.get();
      }
    } finally {
      threads.shutdown();
    }
    assertHolds(map, 350);
  }

  /** Pages also come and go, beneath those who read them. */
  private static void addAndChurn(MerkleMap map, int first) {
    for (int number = first; number < first + 100; number++) {
      Changes changes = new Changes().put(key(number), value(number)).put(key(-number), key(0));
      Transition transition = map.commitWithWitness(changes);
      assertThat(transition.witness().rootAfter(transition.before(), changes))
          .isEqualTo(transition.after());
      map.commit(new Changes().remove(key(-number)));
    }
  }
}
