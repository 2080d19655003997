package io.masstree.merkle;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import io.masstree.persistence.Store;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.Blake3;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The roots in the tests of NOMT (thrumdev/nomt at 3b64ba5), by each way to a root. */
class NomtRootsTest {
  private static final Hashing NOMT = Hashing.of("blake3", Blake3::hash).withKeysAsPaths();
  private static final long MULTIPLIER = 6364136223846793005L;

  @Test
  void oneLeaf() {
    byte[] path = new byte[32];
    path[31] = 1;
    assertRoot(
        Map.of(path, new byte[] {1}),
        "c6e25744545ddabdaf0a95201f8285e670ee9b3e0c1ced4a3006baafd1ac2fdf");
  }

  @ParameterizedTest
  @CsvSource({
    "100, 18a457ed03d9d28f8bf84aa05dc3c8005e35564e91d05bf6131094d4f3398528",
    "1000, 542b4aae8ba2e202184b04becaed29db107680cf3c58b54d7f2ff615bfbce458"
  })
  void accounts(int count, String root) {
    Map<byte[], byte[]> accounts = Fixtures.model();
    for (int id = 0; id < count; id++) {
      accounts.put(accountPath(id), littleEndian(Long.BYTES).putLong(1000).array());
    }
    assertRoot(accounts, root);
  }

  private static void assertRoot(Map<byte[], byte[]> entries, String hex) {
    Root root = Root.parse(hex);
    Masstree<byte[]> tree = Masstree.create();
    entries.forEach(tree::put);
    try (Store store = Store.inMemory()) {
      MerkleMap map = MerkleMap.open(store, "m", NOMT);
      Proof ofNothing = map.prove(List.of());

      assertThat(map.commit(Fixtures.puts(entries))).isEqualTo(root);
      assertThat(ofNothing.rootAfter(Root.EMPTY, Fixtures.puts(entries))).isEqualTo(root);
      assertThat(OrdinaryMaps.root(tree, NOMT)).isEqualTo(root);
      assertThat(MerkleMap.build(store, "built", tree, NOMT).root()).isEqualTo(root);
      byte[] key = entries.keySet().iterator().next();
      assertThat(Proof.decode(map.prove(key).encode(), NOMT).proves(root, key, entries.get(key)))
          .isTrue();
    }
  }

  /** Eight outputs of PCG32. */
  private static byte[] accountPath(long id) {
    ByteBuffer path = ByteBuffer.allocate(32).order(ByteOrder.LITTLE_ENDIAN);
    for (long state = (id + 1) * MULTIPLIER + 1;
        path.hasRemaining();
        state = state * MULTIPLIER + 1) {
      path.putInt(
          Integer.rotateRight((int) (((state >>> 18) ^ state) >>> 27), (int) (state >>> 59)));
    }
    return path.array();
  }

  private static ByteBuffer littleEndian(int length) {
    return ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
