package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.bytes;
import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.keys;
import static io.masstree.merkle.Fixtures.lines;
import static io.masstree.merkle.Fixtures.numbered;
import static io.masstree.merkle.Fixtures.puts;
import static io.masstree.merkle.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.KeyCodec;
import io.masstree.OrderedMap;
import io.masstree.persistence.Durability;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.ValueCodec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MerkleMapTest {
  @AutoClose private final Store store = Store.inMemory();

  @Test
  void keysAreReadableInOrderAndNothingElseShows() {
    MerkleMap map = MerkleMap.open(store, "m");
    Changes changes = puts(numbered(3)).put(new byte[0], value(9)).put(Layout.HEAD, value(8));
    map.commit(changes);
    OrderedMap<byte[]> entries = map.entries();

    assertThat(entries.size()).isEqualTo(5);
    assertThat(entries.countPrefix(bytes("key"))).isEqualTo(3);
    assertThat(entries.prefix(bytes("key")).asMap(KeyCodec.utf8()).descendingKeySet())
        .containsExactly("key 2", "key 1", "key 0");
    assertThat(map.get(Layout.HEAD)).isEqualTo(value(8));
    assertThat(entries.containsKey(key(3))).isFalse();

    Cursor<byte[]> cursor = entries.cursor();
    assertThat(cursor.first() && cursor.keyLength() == 0 && !cursor.previous()).isTrue();
    assertThat(cursor.last() && Arrays.equals(cursor.key(), Layout.HEAD) && !cursor.next())
        .isTrue();
    assertThat(cursor.seek(key(1)) ? cursor.value() : null).isEqualTo(value(1));
    assertThat(cursor.seekFloor(key(10)) ? cursor.value() : null).isEqualTo(value(1));
    assertThat(cursor.seekHigher(key(1)) ? cursor.value() : null).isEqualTo(value(2));
    assertThat(cursor.seekLower(key(1)) ? cursor.value() : null).isEqualTo(value(0));
    byte[] buffer = new byte[6];
    assertThat(cursor.copyKey(buffer, 1)).isEqualTo(5);
    assertThat(buffer).isEqualTo(bytes("\0key 0"));
  }

  @Test
  void theEntriesTakeNoWrite() {
    MerkleMap map = MerkleMap.open(store, "m");
    map.commit(puts(numbered(3)));
    OrderedMap<byte[]> entries = map.entries();
    List<Runnable> writes =
        List.of(
            () -> entries.set(key(0), value(1)),
            () -> entries.delete(key(0)),
            () -> entries.removePrefix(new byte[0]),
            () -> entries.compareAndSet(key(0), value(0), null),
            () -> entries.putAll(keys(0, 1), keys(0, 1)),
            () -> entries.cursor().put(key(0), value(1)),
            () -> entries.asMap(KeyCodec.utf8()).pollFirstEntry());
    for (Runnable write : writes) {
      assertThatThrownBy(write::run).isInstanceOf(UnsupportedOperationException.class);
    }
    assertThat(map.check()).isEqualTo(Reference.root(numbered(3)));
  }

  @Test
  void aCommitIsOneBatchAtItsLevel() {
    MerkleMap map = MerkleMap.open(store, "m");
    long commits = store.metrics().commits();
    long syncs = store.metrics().syncs();

    map.commit(puts(numbered(500)));

    assertThat(store.metrics().commits()).isEqualTo(commits + 1);
    assertThat(store.metrics().syncs()).isGreaterThan(syncs);
    assertThat(map.commit(puts(numbered(501)), Durability.BUFFERED))
        .isEqualTo(Reference.root(numbered(501)));
  }

  @Test
  void onlyTheChangedPathIsRehashedAndWritten() {
    CountingHash hash = new CountingHash();
    MerkleMap map = MerkleMap.open(store, "m", hash.hashing());
    map.commit(puts(numbered(4096)));
    store.snapshot("m", "before");
    byte[] proof = map.prove(key(7)).encode();
    hash.take();
    Proof.decode(proof, hash.hashing());
    int depth = hash.take() - 1;
    int pages = (depth + Layout.PAGE_LEVELS - 1) / Layout.PAGE_LEVELS;

    map.commit(new Changes().put(key(7), value(8)));

    // The key, its value and its leaf; each branch; each page's check; a few leaves beside them.
    assertThat(hash.take()).isBetween(3 + depth + pages, 3 + depth + pages + 4);
    AtomicInteger records = new AtomicInteger();
    store.diff("before", "m", change -> records.incrementAndGet());
    assertThat(records).as("the entry, the head and the pages").hasValue(2 + pages);
    assertThat(pages).isBetween(3, depth / 2);
  }

  @Test
  void aLargeCommitRehashesOnSeveralThreads() {
    CountDownLatch twoThreads = new CountDownLatch(2);
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Hashing meeting =
        Hashing.of(
            "sha-256",
            input -> {
              // Only nodes have 64 bytes. The first thread to hash one waits for a second.
              if (input.length == 64 && threads.add(Thread.currentThread())) {
                twoThreads.countDown();
                await(twoThreads);
              }
              return Reference.sha256(input);
            });

    assertThat(MerkleMap.open(store, "m", meeting).commit(puts(numbered(2000))))
        .isEqualTo(Reference.root(numbered(2000)));
    assertThat(threads).hasSizeGreaterThan(1);
  }

  private static void await(CountDownLatch latch) {
    try {
      assertThat(latch.await(1, TimeUnit.MINUTES)).as("a second thread came").isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aFailureOnAnyThreadComesOutAsItIsAndWritesNothing() {
    RuntimeException failure = new IllegalStateException("the hash failed");
    AtomicInteger left = new AtomicInteger();
    Hashing failing =
        Hashing.of(
            "sha-256",
            input -> {
              if (left.decrementAndGet() == 0) {
                throw failure;
              }
              return Reference.sha256(input);
            });
    MerkleMap map = MerkleMap.open(store, "m", failing);
    for (int hashes = 1; hashes < 8000; hashes += 700) {
      left.set(hashes);
      assertThatThrownBy(() -> map.commit(puts(numbered(2000)))).isSameAs(failure);
      assertThat(map.root()).isEqualTo(Root.EMPTY);
    }
  }

  @Test
  void aKeyOverTheLimitRefusesTheWholeCommit() {
    MerkleMap map = MerkleMap.open(store, "m");
    byte[] longest = new byte[MerkleMap.MAX_KEY_LENGTH];
    byte[] longer = new byte[longest.length + 1];
    Root root = map.commit(new Changes().put(longest, value(0)).remove(longer));

    try (MerkleVersion fork = map.fork()) {
      for (MerkleMap each : List.of(map, fork)) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> each.commit(puts(numbered(2)).put(longer, value(0))))
            .withMessageContaining("key of 65532 bytes");
        assertThat(each.check()).isEqualTo(root);
        assertThat(each.prove(longer).proves(root, longer, null)).isTrue();
      }
    }
  }

  @Test
  void changesCopyTheirArgumentsAndTheLastOneCounts() {
    byte[] key = key(0);
    byte[] value = value(0);
    Changes changes = new Changes().put(key, value(5)).remove(key).put(key, value);
    key[0] = 0;
    value[0] = 0;
    assertThat(MerkleMap.open(store, "m").commit(changes)).isEqualTo(Reference.root(numbered(1)));
  }

  @Test
  void anotherKindOrHashingIsRefusedAndLeftAlone() {
    StoreMap plain = store.map("plain");
    MerkleMap.open(store, "m");
    store.map("future", new Layout.Kind("io.masstree:merkle/2:sha-256"), ValueCodec.bytes());

    assertThatIllegalArgumentException()
        .isThrownBy(() -> MerkleMap.open(store, "plain"))
        .withMessageContaining("'plain' is no Merkle map");
    assertThatIllegalArgumentException().isThrownBy(() -> MerkleMap.entriesOf(plain));
    assertThat(plain.keyCodec()).isNull();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MerkleMap.open(store, "m", Hashing.sha256().withKeysAsPaths()))
        .withMessageContaining("hashed with sha-256, not sha-256+paths");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MerkleMap.open(store, "future"))
        .withMessageContaining("io.masstree:merkle/2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> store.map("m", KeyCodec.utf8(), ValueCodec.utf8()));
  }

  @Test
  void aHashingThatBreaksItsRulesIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Hashing.of("a+paths", input -> input));
    MerkleMap brief = MerkleMap.open(store, "brief", Hashing.of("brief", input -> new byte[20]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> brief.commit(puts(numbered(1))))
        .withMessageContaining("32 bytes, not 20");
    MerkleMap paths = MerkleMap.open(store, "paths", Hashing.sha256().withKeysAsPaths());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> paths.commit(puts(numbered(1))))
        .withMessageContaining("32 bytes, not 5");
  }

  @Test
  void aBuildGivesWhatCommitsWouldAndTakesMore() {
    Map<byte[], byte[]> entries = numbered(1500);
    StoreMap plain = store.map("plain");
    plain.putAll(List.copyOf(entries.keySet()), List.copyOf(entries.values()));

    MerkleMap built = MerkleMap.build(store, "built", plain);

    assertThat(built.check()).isEqualTo(Reference.root(entries));
    assertThat(lines(built.entries())).isEqualTo(lines(entries));
    assertThat(OrdinaryMaps.prove(plain, keys(1490, 1510)).encode())
        .isEqualTo(built.prove(keys(1490, 1510)).encode());
    assertThat(OrdinaryMaps.root(store.findMap("built").orElseThrow())).isEqualTo(built.root());
    assertThat(built.commit(puts(numbered(1600)))).isEqualTo(Reference.root(numbered(1600)));
    assertThat(MerkleMap.build(store, "empty", store.map("none")).root()).isEqualTo(Root.EMPTY);
  }

  @Test
  void aRefusedBuildLeavesTheStoreAsItWas() {
    StoreMap plain = store.map("plain");
    plain.put(new byte[OrderedMap.MAX_KEY_LENGTH], value(0));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> MerkleMap.build(store, "plain", plain))
        .withMessageContaining("already");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MerkleMap.build(store, "built", plain))
        .withMessageContaining("key of 65535 bytes");
    assertThat(store.findMap("built")).isEmpty();
    assertThat(plain.size()).isEqualTo(1);
  }
}
