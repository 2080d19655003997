package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.lines;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.Store;
import io.masstree.persistence.StoreOptions.Mode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded random histories, beside a sorted map and the {@link Reference}. */
class HistoryTest {
  private static final int OPENINGS = 3;
  private static final int COMMITS_PER_OPENING = 12;

  private final NavigableMap<byte[], byte[]> model = Fixtures.model();
  private Random random;
  private Hashing hashing;
  private UnaryOperator<byte[]> pathOf;
  private List<byte[]> keys;

  @ParameterizedTest
  @CsvSource({
    "1, RESIDENT, 3, false",
    "2, PAGED, 40, false",
    "3, RESIDENT, 1200, false",
    "4, PAGED, 1200, false",
    "5, PAGED, 6, true",
    "6, RESIDENT, 60, true",
    "7, PAGED, 250, true"
  })
  void everyRootProofAndWitnessAgreesWithTheReference(
      long seed, Mode mode, int keyCount, boolean clustered, @TempDir Path directory) {
    random = new Random(seed);
    hashing = clustered ? Hashing.sha256().withKeysAsPaths() : Hashing.sha256();
    pathOf = clustered ? key -> key : Reference::sha256;
    keys = clustered ? clusteredPaths(keyCount) : Fixtures.keys(0, keyCount);

    for (int opening = 0; opening < OPENINGS; opening++) {
      try (Store store = Store.open(directory, Fixtures.options(mode))) {
        MerkleMap map = MerkleMap.open(store, "m", hashing);
        assertThat(map.root()).isEqualTo(Reference.root(model, pathOf));
        for (int commit = 0; commit < COMMITS_PER_OPENING; commit++) {
          commitAndCompare(store, map);
        }
        assertThat(map.check()).isEqualTo(map.root());
        assertThat(lines(map.entries())).isEqualTo(lines(model));
        assertThat(new Rebuild(hashing, 1 + keyCount / 8).prove(map.entries(), keys).encode())
            .isEqualTo(map.prove(keys).encode());
      }
    }
    try (Store store = Store.open(directory, Fixtures.options(mode))) {
      Changes all = new Changes();
      keys.forEach(all::remove);
      assertThat(MerkleMap.open(store, "m", hashing).commit(all)).isEqualTo(Root.EMPTY);
      assertThat(store.findMap("m").orElseThrow().size())
          .as("no page is left")
          .isEqualTo(Layout.FIXED_RECORDS);
    }
  }

  /** Each path is an earlier one with a bit flipped, so they part at every depth to the last. */
  private List<byte[]> clusteredPaths(int count) {
    List<byte[]> paths = new ArrayList<>(List.of(new byte[32]));
    while (paths.size() < count) {
      byte[] path = paths.get(random.nextInt(paths.size())).clone();
      int bit = paths.size() == 1 ? 255 : random.nextInt(256);
      path[bit / 8] ^= (byte) (0x80 >>> (bit % 8));
      paths.add(path);
    }
    return paths;
  }

  private void commitAndCompare(Store store, MerkleMap map) {
    Root before = map.root();
    Changes changes = randomChanges();
    Root after = Reference.root(model, pathOf);

    Transition transition =
        switch (random.nextInt(4)) {
          case 0 -> store.transact(transaction -> map.in(transaction).commitWithWitness(changes));
          case 1 -> {
            try (MerkleVersion fork = map.fork()) {
              Transition tried = fork.commitWithWitness(changes);
              assertThat(map.commit(changes)).isEqualTo(fork.root());
              yield tried;
            }
          }
          default -> map.commitWithWitness(changes);
        };

    assertThat(transition.before()).isEqualTo(before);
    assertThat(transition.after()).isEqualTo(after);
    assertThat(received(transition.witness()).rootAfter(before, changes)).isEqualTo(after);
    assertThat(map.root()).isEqualTo(after);
    assertThat(map.entries().size()).isEqualTo(model.size());
    compareProofs(map, after);
    if (random.nextInt(6) == 0) {
      store.checkpoint();
    }
  }

  /** Some commits mostly add and some mostly remove, and values often repeat. */
  private Changes randomChanges() {
    Changes changes = new Changes();
    int count = random.nextInt(random.nextBoolean() ? 4 : 2 * keys.size());
    int removals = random.nextInt(11);
    for (int i = 0; i < count; i++) {
      byte[] key = anyKey();
      if (random.nextInt(10) < removals) {
        changes.remove(key);
        model.remove(key);
      } else {
        byte[] value = new byte[random.nextInt(3)];
        changes.put(key, value);
        model.put(key, value);
      }
    }
    return changes;
  }

  private void compareProofs(MerkleMap map, Root root) {
    List<byte[]> asked = IntStream.range(0, 1 + random.nextInt(8)).mapToObj(i -> anyKey()).toList();
    Proof proof = received(map.prove(asked));
    for (byte[] key : asked) {
      assertThat(proof.proves(root, key, model.get(key))).isTrue();
    }
    // Of no key, asked for or not, does it prove what is false.
    for (int i = 0; i < 20; i++) {
      byte[] key = i < asked.size() ? asked.get(i) : anyKey();
      assertThat(proof.proves(root, key, model.containsKey(key) ? null : new byte[1])).isFalse();
      assertThat(proof.proves(root, key, new byte[3])).isFalse();
    }
  }

  private Proof received(Proof proof) {
    return Proof.decode(proof.encode(), hashing);
  }

  private byte[] anyKey() {
    return keys.get(random.nextInt(keys.size()));
  }
}
