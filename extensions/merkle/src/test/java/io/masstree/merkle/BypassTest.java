package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.keys;
import static io.masstree.merkle.Fixtures.numbered;
import static io.masstree.merkle.Fixtures.puts;
import static io.masstree.merkle.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.persistence.BulkLoader;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.Transaction;
import io.masstree.persistence.ValueCodec;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Writes to the stored map that do not go through its trie. */
@ParameterizedClass
@EnumSource(Mode.class)
class BypassTest {
  @Parameter Mode mode;
  private Store store;
  private MerkleMap map;
  private StoreMap stored;
  private Root root;

  @BeforeEach
  void commitFifty() {
    store = Store.inMemory(Fixtures.options(mode));
    map = MerkleMap.open(store, "m");
    root = map.commit(puts(numbered(50)));
    stored = store.findMap("m").orElseThrow();
  }

  @AfterEach
  void close() {
    store.close();
  }

  private static void assertStale(ThrowingCallable call, String evidence) {
    assertThatThrownBy(call)
        .isInstanceOf(StaleTrieException.class)
        .hasMessageContainingAll("the Merkle map 'm' was changed without its trie", evidence);
  }

  private void assertEveryCallIsRefused(String evidence) {
    assertStale(map::root, evidence);
    assertStale(map::check, evidence);
    assertStale(() -> map.prove(key(1)), evidence);
    assertStale(() -> map.commit(new Changes()), evidence);
    assertStale(() -> MerkleMap.open(store, "m"), evidence);
    try (MerkleVersion fork = map.fork();
        Transaction transaction = store.transaction()) {
      assertStale(fork::root, evidence);
      assertStale(() -> map.in(transaction).commit(new Changes()), evidence);
    }
  }

  @Test
  void aPutAtEitherEndStopsEverythingUntilItIsUndone() {
    for (byte[] key : new byte[][] {{}, {'a'}, {-1}, {-1, -1}}) {
      stored.put(key, value(0));
      assertEveryCallIsRefused("stray key 0x");
      stored.remove(key);
      assertThat(map.root()).isEqualTo(root);
    }
  }

  @Test
  void aBulkLoadIsNoticedAndABuildSavesTheEntries() {
    Layout.Kind kind = new Layout.Kind(stored.keyCodec());
    try (BulkLoader loader = store.bulkLoader("m", kind, ValueCodec.bytes())) {
      loader.add(key(1), value(2));
      loader.commit();
    }
    assertEveryCallIsRefused("stray key 0x6b65792031");

    MerkleMap.build(store, "new", MerkleMap.entriesOf(stored));
    store.rename("new", "m");
    assertThat(map.check()).isEqualTo(root);
  }

  @Test
  void aRemovalFromTheStartIsNoticed() {
    stored.removeRange(new byte[0], Layout.entryKey(key(2)));
    assertEveryCallIsRefused("label is missing");
  }

  @Test
  void aRemovalToTheEndIsNoticed() {
    stored.removeRange(Layout.entryKey(key(2)), null);
    assertEveryCallIsRefused("head is missing");
  }

  @Test
  void clearingIsNoticed() {
    stored.removeRange(new byte[0], null);
    assertEveryCallIsRefused("has no trie");
  }

  @Test
  void aReplacedLabelOrHeadIsNoticed() {
    byte[] label = stored.put(Layout.LABEL, value(0));
    assertEveryCallIsRefused("label is not");
    stored.put(Layout.LABEL, label);
    stored.put(Layout.HEAD, value(0));
    assertEveryCallIsRefused("head is wrong");
  }

  @Test
  void aLostEntryIsNoticedByTheCountAndByItsProof() {
    stored.remove(Layout.entryKey(key(1)));
    assertStale(map::root, "records");
    assertStale(() -> MerkleMap.open(store, "m"), "records");
    assertStale(() -> map.prove(key(1)), "differs from its leaf");
  }

  @Test
  void theRecordsOfAnotherMerkleMapPouredInAreNoticed() {
    MerkleMap.open(store, "other").commit(puts(Map.of(key(98), value(0), key(99), value(0))));
    for (Cursor<byte[]> cursor = store.findMap("other").orElseThrow().cursor(); cursor.next(); ) {
      stored.put(cursor.key(), cursor.value());
    }
    assertStale(map::root, "records");
    assertStale(() -> map.prove(key(1)), "differs from its leaf");
  }

  @Test
  void aForgedValueIsNoticedByItsProofAndByACheck() {
    stored.put(Layout.entryKey(key(1)), value(2));
    assertStale(() -> map.prove(key(1)), "differs from its leaf");
    assertStale(map::check, "does not follow from the entries");
  }

  @Test
  void aLostOrOldPageIsNeverBuiltUpon() {
    byte[] first = Layout.pageKey(new byte[32], 0);
    try (MapVersion old = stored.snapshot()) {
      map.commit(puts(numbered(51)));
      stored.put(first, old.get(first));
    }
    assertStale(() -> map.commit(puts(numbered(1))), "not the one that its parent holds");
    assertStale(() -> map.prove(key(1)), "not the one that its parent holds");
    stored.remove(first);
    assertStale(() -> map.commit(puts(numbered(1))), "is missing");
  }

  @Test
  void aChangedPageYieldsNoProofOfAnotherRoot() {
    byte[] first = Layout.pageKey(new byte[32], 0);
    byte[] page = stored.get(first);
    for (int i = 0; i < page.length; i += 5) {
      byte[] changed = page.clone();
      changed[i] ^= 1;
      stored.put(first, changed);
      try {
        // A hash that the proof works out anew does it no harm.
        assertThat(map.prove(keys(0, 3)).root()).isEqualTo(root);
      } catch (StaleTrieException noticed) {
        assertThat(noticed).hasMessageContaining("page");
      }
      assertStale(map::check, "page");
    }
  }
}
