package io.masstree.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardManifestTest {
  private static final ShardManifest EXAMPLE =
      new ShardManifest(
          true, false, List.of(shard("s/0", "a", "cd", 300, 20_000), shard("s/1", "e", "e", 1, 5)));

  /** The body of the example, written out from the documented layout. It must keep opening. */
  private static final String BODY =
      "01 02" + " 03 732f30 01 61 02 6364 ac02 a09c01" + " 03 732f31 01 65 01 65 01 05";

  @Test
  void hasTheDocumentedBytes() {
    byte[] documented = file(1, 0, BODY);

    assertThat(ShardManifest.decode("m", documented)).isEqualTo(EXAMPLE);
    assertThat(EXAMPLE.encode()).isEqualTo(documented);
  }

  @Test
  void everyFlippedBitAndEveryWrongLengthIsDamage() {
    byte[] sound = EXAMPLE.encode();
    for (int bit = 0; bit < sound.length * 8; bit++) {
      byte[] flipped = sound.clone();
      flipped[bit / 8] ^= (byte) (1 << (bit % 8));
      assertRefused(flipped, "m is damaged");
    }
    for (int length = 0; length < sound.length; length++) {
      assertRefused(Arrays.copyOf(sound, length), "m is damaged");
    }
    assertRefused(Arrays.copyOf(sound, sound.length + 1), "m is damaged");
  }

  @Test
  void aNewerFormatIsRefusedAsSuch() {
    assertRefused(file(2, 0, BODY), "m has format version 2");
    assertRefused(file(1, 4, BODY), "m needs features");
  }

  @ParameterizedTest
  @CsvSource({
    "04 00, malformed",
    "00 00 00, malformed",
    "00 ffffffff07, malformed",
    "00 01 04 2e2e2f78 01 61 01 61 01 00, plain and relative",
    "00 01 02 2f78 01 61 01 61 01 00, plain and relative",
    "00 01 01 78 01 62 01 61 02 00, impossible",
    "00 01 01 78 01 61 01 62 00 00, impossible",
    "00 02 01 78 01 61 01 62 02 00 01 79 01 62 01 62 01 00, not all above",
    "00 02 01 78 01 61 01 61 01 00 01 78 01 62 01 62 01 00, listed twice"
  })
  void aBodyThatBreaksARuleIsDamagedDespiteItsChecksum(String body, String cause) {
    assertRefused(file(1, 0, body), cause);
  }

  @Test
  void theHighestGenerationIsInForce() {
    List<String> names =
        List.of("manifest-0000000000000009", "manifest-0000000000000010", "manifest-99", "pages");

    assertThat(ShardManifest.newestGeneration(names)).hasValue(16);
    assertThat(ShardManifest.fileName(16)).isEqualTo(names.get(1));
    assertThat(ShardManifest.newestGeneration(names.subList(2, 4))).isEmpty();
  }

  private static void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> ShardManifest.decode("m", file))
        .isInstanceOf(StoreException.class)
        .hasMessageContaining(cause);
  }

  private static ShardManifest.Shard shard(
      String path, String first, String last, long entries, long bytes) {
    return new ShardManifest.Shard(
        path, first.getBytes(UTF_8), last.getBytes(UTF_8), entries, bytes);
  }

  private static byte[] file(int version, int features, String hexBody) {
    byte[] body = HexFormat.of().parseHex(hexBody.replace(" ", ""));
    ByteBuffer file = ByteBuffer.allocate(24 + body.length);
    file.put("MASSSHRD".getBytes(UTF_8)).putInt(version).putInt(features);
    file.putInt(checksum(Arrays.copyOf(file.array(), 16)));
    return file.putInt(checksum(body)).put(body).array();
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
