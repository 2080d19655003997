package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.StoreException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class PreambleTest {
  private static final Path FILE = Path.of("file");

  @Test
  void refusesANewerVersionByNumber() {
    assertThatThrownBy(() -> Preamble.PAGES.verify(FILE, preamble(3, 0)))
        .isExactlyInstanceOf(StoreException.class)
        .hasMessage("file has format version 3, and this library reads none above version 2");
  }

  @Test
  void refusesFeaturesByName() {
    assertThatThrownBy(() -> Preamble.PAGES.verify(FILE, preamble(1, 0b10011)))
        .isExactlyInstanceOf(StoreException.class)
        .hasMessageEndingWith("compressed pages, subtree hashes, unknown feature 4");
  }

  @Test
  void takesAnyFlippedBitForDamage() {
    Preamble.PAGES.verify(FILE, preamble(1, 0));
    for (int bit = 0; bit < Preamble.SIZE * Byte.SIZE; bit++) {
      byte[] bytes = Preamble.PAGES.bytes();
      bytes[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      assertThatThrownBy(() -> Preamble.PAGES.verify(FILE, bytes))
          .isInstanceOf(StoreDamagedException.class);
    }
  }

  private static byte[] preamble(int version, int features) {
    ByteBuffer bytes = ByteBuffer.allocate(Preamble.SIZE);
    bytes.put("MASSPAGE".getBytes(US_ASCII)).putInt(version).putInt(features);
    CRC32C crc = new CRC32C();
    crc.update(bytes.array(), 0, bytes.position());
    return bytes.putInt((int) crc.getValue()).array();
  }
}
