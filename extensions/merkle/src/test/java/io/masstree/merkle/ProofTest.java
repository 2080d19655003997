package io.masstree.merkle;

import static io.masstree.merkle.Fixtures.bytes;
import static io.masstree.merkle.Fixtures.key;
import static io.masstree.merkle.Fixtures.keys;
import static io.masstree.merkle.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.persistence.Store;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {
  private static final String HEADER = "894d500107" + HexFormat.of().formatHex(bytes("sha-256"));
  private static final String BRANCH_STUB = "02" + "11".repeat(32);
  private static final String LEAF_STUB = "02" + "91".repeat(32);
  private static final String LEFT_LEAF = "01" + "00".repeat(64);

  @AutoClose private final Store store = Store.inMemory();
  private final MerkleMap map = MerkleMap.open(store, "m");

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 50})
  void everyFlippedBitAndEveryCutOfAProofIsRejected(int size) {
    Map<byte[], byte[]> entries = Fixtures.numbered(size);
    Root root = map.commit(Fixtures.puts(entries));
    for (List<byte[]> asked : List.of(keys(0, 1), keys(50, 51), keys(51, 52), keys(48, 52))) {
      // One claim of a proof of many is enough: damage anywhere spoils them all.
      byte[] key = asked.get(0);
      assertOnlyIntactPasses(map.prove(asked), proof -> proof.proves(root, key, entries.get(key)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 30})
  void everyFlippedBitAndEveryCutOfAWitnessIsRejected(int size) {
    Root before = map.commit(Fixtures.puts(Fixtures.numbered(size)));
    Changes changes = new Changes().remove(key(0)).put(key(1), value(0)).put(key(99), value(99));
    assertOnlyIntactPasses(
        map.commitWithWitness(changes).witness(),
        witness -> witness.rootAfter(before, changes) != null);
  }

  private static void assertOnlyIntactPasses(Proof proof, Predicate<Proof> test) {
    byte[] intact = proof.encode();
    assertThat(passes(intact, test)).isTrue();
    for (int bit = 0; bit < 8 * intact.length; bit++) {
      byte[] flipped = intact.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(passes(flipped, test)).as("bit %d", bit).isFalse();
    }
    for (int cut = 1; cut <= intact.length; cut++) {
      assertThat(passes(Arrays.copyOf(intact, intact.length - cut), test)).isFalse();
      assertThat(passes(Arrays.copyOfRange(intact, cut, intact.length), test)).isFalse();
    }
    assertThat(passes(Arrays.copyOf(intact, intact.length + 1), test)).isFalse();
  }

  private static boolean passes(byte[] bytes, Predicate<Proof> test) {
    try {
      return test.test(Proof.decode(bytes));
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }

  @Test
  void aProofHoldsOnlyForItsRootAndItsKeys() {
    Root old = map.commit(Fixtures.puts(Fixtures.numbered(100)));
    Proof proof = map.prove(key(1));
    Root next = map.commit(new Changes().remove(key(2)));

    assertThat(proof.proves(old, key(1), value(1))).isTrue();
    assertThat(proof.proves(next, key(1), value(1))).isFalse();
    assertThat(proof.proves(old, key(2), value(2))).isFalse();
    assertThat(proof.proves(old, key(2), null)).isFalse();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> proof.rootAfter(old, new Changes().remove(key(2))))
        .withMessageContaining("does not cover");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> proof.rootAfter(next, new Changes().remove(key(1))))
        .withMessageContaining("is of the root " + old);
  }

  @Test
  void anEmptyValueIsNotAbsence() {
    Root root = map.commit(new Changes().put(new byte[0], new byte[0]));
    Proof proof = map.prove(new byte[0]);
    assertThat(proof.proves(root, new byte[0], new byte[0])).isTrue();
    assertThat(proof.proves(root, new byte[0], null)).isFalse();
  }

  @Test
  void theHalvesOfABranchDoNotPassForALeaf() {
    Root root = map.commit(Fixtures.puts(Fixtures.numbered(100)));
    byte[] left = halfOfRoot(0);
    byte[] right = halfOfRoot(1);
    Proof forged = decode("01" + HexFormat.of().formatHex(Reference.concat(left, right)));

    assertThat(forged.root().toString()).endsWith(root.toString().substring(1));
    assertThat(forged.proves(root, key(1), null)).isFalse();
  }

  /** Returns the hash of one half, which is the outermost stub in a proof of the other. */
  private byte[] halfOfRoot(int half) {
    byte[] key =
        keys(0, 100).stream()
            .filter(candidate -> (Reference.sha256(candidate)[0] < 0) == (half == 0))
            .findFirst()
            .orElseThrow();
    byte[] proof = map.prove(key).encode();
    int start = half == 0 ? HEADER.length() / 2 + 2 : proof.length - 32;
    return Arrays.copyOfRange(proof, start, start + 32);
  }

  @Test
  void aProofOfManyKeysSharesTheirPaths() {
    map.commit(Fixtures.puts(Fixtures.numbered(2000)));
    int apart = keys(0, 200).stream().mapToInt(key -> map.prove(key).encode().length).sum();
    assertThat(apart / 200).isLessThan(550);
    assertThat(map.prove(keys(0, 200)).encode().length).isLessThan(apart / 2);
  }

  @Test
  void whatNoTrieLooksLikeIsRefusedByName() {
    assertRefused("030000", "fewer than two keys");
    assertRefused("03" + LEFT_LEAF + "00", "fewer than two keys");
    assertRefused("0300" + LEAF_STUB, "fewer than two keys");
    assertRefused("03" + BRANCH_STUB + LEFT_LEAF, "off its path");
    assertRefused("02" + "00".repeat(32), "stub for an empty subtree");
    assertRefused("03".repeat(100_000), "too deep, at byte 268");
    assertRefused("04", "unknown kind of node, at byte 12");
    assertRefused("0000", "more after its end");
    assertRefused("", "cut short");
  }

  private static void assertRefused(String trie, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> decode(trie))
        .withMessageContainingAll("the proof is damaged", reason);
  }

  private static Proof decode(String trie) {
    return Proof.decode(HexFormat.of().parseHex(HEADER + trie));
  }

  @ParameterizedTest
  @CsvSource({
    "68656c6c6f, this is no proof",
    "894d5002, has the version 2",
    "894d5001026d6400, 'hashed with md, not sha-256'",
    "894d5001021b5b00, names no hashing"
  })
  void aForeignHeaderIsRefusedByName(String hex, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Proof.decode(HexFormat.of().parseHex(hex)))
        .withMessageContaining(reason);
  }

  @Test
  void theFuzzersSeedsAndSomeEditsOfThemPass() {
    Random random = new Random(1);
    int proofs = 0;
    for (byte[] seed : ProofFuzzer.seeds().toList()) {
      assertThat(ProofFuzzer.probe(seed)).isTrue();
      for (int i = 0; i < 20; i++) {
        byte[] edited = seed.clone();
        edited[random.nextInt(edited.length)] = (byte) random.nextInt(4);
        proofs += ProofFuzzer.probe(edited) ? 1 : 0;
      }
    }
    assertThat(proofs).isBetween(100, 530);
  }

  @Test
  void aRootIsAValue() {
    Root root = Root.parse("Ab".repeat(32));
    root.bytes()[0] = 0;
    assertThat(root).isEqualTo(Root.of(root.bytes())).hasToString("ab".repeat(32));
    assertThat(root).hasSameHashCodeAs(Root.of(root.bytes())).isNotEqualTo(Root.EMPTY);
    assertThatIllegalArgumentException().isThrownBy(() -> Root.parse("ab".repeat(31)));
    assertThatIllegalArgumentException().isThrownBy(() -> Root.parse("xy".repeat(32)));
    assertThatIllegalArgumentException().isThrownBy(() -> Root.of(new byte[33]));
  }
}
