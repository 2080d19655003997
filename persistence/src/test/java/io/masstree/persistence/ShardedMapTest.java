package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.ShardManifest.Shard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardedMapTest {
  private static final byte[] ALPHABET = {0, 1, 'a', (byte) 0x80, (byte) 0xFF};
  private static final int SHARDS = 5;

  @TempDir Path folder;
  private final Masstree<byte[]> model = Masstree.create();
  private final List<Shard> shards = new ArrayList<>();

  @BeforeEach
  void writeShards() throws IOException {
    Random random = new Random(1);
    while (model.size() < 8 * SHARDS) {
      byte[] key = randomKey(random);
      // Some values are large enough to be read only on demand.
      model.put(key, Arrays.copyOf(key, random.nextInt(5) == 0 ? 10_000 : 10));
    }
    Cursor<byte[]> entries = model.cursor();
    for (int i = 0; i < SHARDS; i++) {
      List<byte[]> keys = new ArrayList<>();
      try (Store store = Store.open(folder.resolve("s" + i));
          BulkLoader loader = store.bulkLoader(ShardManifest.MAP)) {
        while (keys.size() < 8 && entries.next()) {
          keys.add(entries.key());
          loader.add(entries.key(), entries.value());
        }
        loader.commit();
      }
      shards.add(new Shard("s" + i, keys.get(0), keys.get(7), 8, 0));
    }
    publish(1, shards);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, SHARDS})
  void readsAsOneMapHoweverFewShardsStayOpen(int open) {
    try (ShardedMap map = ShardedMap.open(folder, open)) {
      assertThat(map.size()).isEqualTo(model.size());
      assertReadsAsModel(map, new Random(open), open == 1 ? 400 : 4000);
    }
  }

  @Test
  void threadsDoNotCloseEachOthersShards() {
    try (ShardedMap map = ShardedMap.open(folder, 2)) {
      IntStream.range(0, 4)
          .mapToObj(
              seed ->
                  CompletableFuture.runAsync(
                      () -> assertReadsAsModel(map, new Random(seed), 150),
                      task -> new Thread(task).start()))
          .toList()
          .forEach(CompletableFuture::join);
    }
  }

  private void assertReadsAsModel(ShardedMap map, Random random, int steps) {
    Cursor<byte[]> actual = map.cursor();
    Cursor<byte[]> expected = model.cursor();
    for (int step = 0; step < steps; step++) {
      byte[] key = randomKey(random);
      Predicate<Cursor<byte[]>> move = randomMove(random, key);
      boolean found = move.test(expected);
      assertThat(move.test(actual)).isEqualTo(found);
      assertThat(map.get(key)).isEqualTo(model.get(key));
      assertThat(map.containsKey(key)).isEqualTo(model.containsKey(key));
      assertThat(map.countPrefix(key)).isEqualTo(model.countPrefix(key));
      if (found) {
        assertThat(actual.key()).isEqualTo(expected.key());
        assertThat(actual.value()).isEqualTo(expected.value());
      } else {
        assertThatThrownBy(actual::key).isInstanceOf(IllegalStateException.class);
      }
    }
  }

  @Test
  void aManifestOfNoShardsIsAnEmptyMap() throws IOException {
    publish(2, List.of());
    model.removePrefix(new byte[0]);

    try (ShardedMap map = ShardedMap.open(folder)) {
      assertThat(map.isEmpty()).isTrue();
      assertReadsAsModel(map, new Random(2), 50);
    }
  }

  @Test
  void opensOnlyTheShardsThatACallNeeds() throws IOException {
    Files.move(folder.resolve("s1"), folder.resolve("away"));

    try (ShardedMap map = ShardedMap.open(folder)) {
      assertThat(map.countPrefix(new byte[0])).isEqualTo(model.size());
      Cursor<byte[]> cursor = map.cursor();
      assertThat(cursor.seekHigher(shards.get(1).lastKey())).isTrue();
      assertThatThrownBy(cursor::previous)
          .isInstanceOf(StoreDamagedException.class)
          .hasMessageContainingAll("s1", "the shard is missing");
      assertThat(cursor.key()).isEqualTo(shards.get(2).firstKey());
    }
  }

  @Test
  void aCheckNamesEachShardThatIsMissingChangedOrDamaged() throws IOException {
    assertThat(ShardedMap.check(folder).isSound()).isTrue();
    assertThat(ShardedMap.check(folder).entries()).isEqualTo(model.size());

    Files.move(folder.resolve("s0"), folder.resolve("away"));
    try (Store changed = Store.open(folder.resolve("s2"))) {
      changed.map(ShardManifest.MAP).delete(shards.get(2).lastKey());
    }
    Path data = folder.resolve("s4").resolve("data-00000001");
    byte[] bytes = Files.readAllBytes(data);
    bytes[bytes.length - 1] ^= 1;
    Files.write(data, bytes);

    assertThat(ShardedMap.check(folder).damage().stream().map(Damage::file).distinct())
        .containsExactly(folder.resolve("s0"), folder.resolve("s2"), data);
  }

  @Test
  void aDamagedManifestDoesNotBringAnOlderOneBack() throws IOException {
    Path newest = Files.write(folder.resolve(ShardManifest.fileName(2)), new byte[40]);

    assertThatThrownBy(() -> ShardedMap.open(folder)).isInstanceOf(StoreDamagedException.class);
    assertThat(ShardedMap.check(folder).damage()).extracting(Damage::file).containsExactly(newest);
  }

  @Test
  void shardsThatAWriterReplacedAreNotCalledDamaged() throws IOException {
    try (ShardedMap map = ShardedMap.open(folder)) {
      publish(2, List.of());
      Files.move(folder.resolve("s0"), folder.resolve("away"));

      assertThatThrownBy(() -> map.cursor().first())
          .isExactlyInstanceOf(StoreException.class)
          .hasMessageContaining("were replaced");
    }
  }

  @Test
  void refusesWritesAndEverythingOnceClosed() {
    byte[] key = shards.get(0).firstKey();
    ShardedMap map = ShardedMap.open(folder);
    Cursor<byte[]> cursor = map.cursor();
    cursor.first();
    List<Runnable> writes =
        List.of(
            () -> map.put(key, key),
            () -> map.putIfAbsent(key, key),
            () -> map.putAll(List.of(), List.of()),
            () -> map.delete(key),
            () -> map.removePrefix(key),
            () -> map.compareAndSet(key, null, null),
            cursor::remove);
    for (Runnable write : writes) {
      assertThatThrownBy(write::run).isInstanceOf(UnsupportedOperationException.class);
    }

    map.close();

    for (Runnable read :
        List.<Runnable>of(() -> map.get(key), map::size, cursor::next, cursor::value)) {
      assertThatThrownBy(read::run).isInstanceOf(IllegalStateException.class);
    }
  }

  @Test
  void aStoreAndAFolderOfShardsAreNotTakenForEachOther() {
    assertThat(ShardedMap.exists(folder)).isTrue();
    assertThat(ShardedMap.exists(folder.resolve("s0"))).isFalse();
    assertThatThrownBy(() -> Store.open(folder)).isInstanceOf(StoreMissingException.class);
    assertThatThrownBy(() -> ShardedMap.open(folder.resolve("s0")))
        .isInstanceOf(StoreMissingException.class);
  }

  private void publish(long generation, List<Shard> listed) throws IOException {
    Files.write(
        folder.resolve(ShardManifest.fileName(generation)),
        new ShardManifest(false, false, listed).encode());
  }

  private static byte[] randomKey(Random random) {
    byte[] key = new byte[random.nextInt(4)];
    for (int i = 0; i < key.length; i++) {
      key[i] = ALPHABET[random.nextInt(ALPHABET.length)];
    }
    return key;
  }

  private static Predicate<Cursor<byte[]>> randomMove(Random random, byte[] key) {
    return switch (random.nextInt(12)) {
      case 0 -> Cursor::first;
      case 1 -> Cursor::last;
      case 2 -> cursor -> cursor.seek(key);
      case 3 -> cursor -> cursor.seekFloor(key);
      case 4 -> cursor -> cursor.seekHigher(key);
      case 5 -> cursor -> cursor.seekLower(key);
      case 6, 7, 8 -> Cursor::next;
      default -> Cursor::previous;
    };
  }
}
