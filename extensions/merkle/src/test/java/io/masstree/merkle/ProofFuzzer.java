package io.masstree.merkle;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.masstree.Masstree;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The fuzzer of the proof decoder. Any bytes are refused, or are the one encoding of their proof.
 * Under the root of a known map they prove only the truth, and as a witness lead to the true root.
 */
@Timeout(30)
class ProofFuzzer {
  private static final int KEYS = 12;
  private static final Map<byte[], byte[]> ENTRIES = Fixtures.numbered(KEYS);
  private static final Root ROOT = Reference.root(ENTRIES);

  /** Proofs of no key, of one and of many, present and absent. */
  static Stream<byte[]> seeds() {
    Masstree<byte[]> tree = Masstree.create();
    ENTRIES.forEach(tree::put);
    return Stream.concat(
            IntStream.range(0, 2 * KEYS).mapToObj(i -> Fixtures.keys(i, i + 1)),
            Stream.of(List.<byte[]>of(), Fixtures.keys(8, 16), Fixtures.keys(0, 2 * KEYS)))
        .map(keys -> OrdinaryMaps.prove(tree, keys).encode());
  }

  @MethodSource("seeds")
  @FuzzTest
  void proofs(byte[] input) {
    if (input != null) {
      probe(input);
    }
  }

  /** Returns whether the input was a proof. */
  static boolean probe(byte[] input) {
    Proof proof;
    try {
      proof = Proof.decode(input);
    } catch (IllegalArgumentException refused) {
      return false;
    }
    require(Arrays.equals(proof.encode(), input), "a second encoding");
    for (int i = 0; i < 2 * KEYS; i++) {
      byte[] key = Fixtures.key(i);
      require(!proof.proves(ROOT, key, i < KEYS ? null : Fixtures.value(i)), "a false claim");
      probeWitness(proof, key, i % 2 == 0 ? null : key);
    }
    return true;
  }

  private static void probeWitness(Proof proof, byte[] key, byte[] value) {
    Changes changes = value == null ? new Changes().remove(key) : new Changes().put(key, value);
    Root after;
    try {
      after = proof.rootAfter(proof.root(), changes);
    } catch (IllegalArgumentException notCovered) {
      require(!proof.proves(ROOT, key, ENTRIES.get(key)), "a proof that is no witness");
      return;
    }
    if (proof.root().equals(ROOT)) {
      Map<byte[], byte[]> changed = Fixtures.numbered(KEYS);
      changed.compute(key, (same, old) -> value);
      require(after.equals(Reference.root(changed)), "a wrong root");
    }
  }

  private static void require(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError("The decoder let through " + fault);
    }
  }
}
