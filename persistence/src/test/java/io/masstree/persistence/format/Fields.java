package io.masstree.persistence.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** The notation of docs/format.md. Keys and values are Latin-1 strings, which sort as bytes do. */
public final class Fields {
  private Fields() {}

  public static long varint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = in.get();
      value += (long) (next & 127) << shift;
      if ((next & 128) == 0) {
        return value;
      }
    }
  }

  static String take(ByteBuffer in, long length) {
    byte[] bytes = new byte[Math.toIntExact(length)];
    in.get(bytes);
    return new String(bytes, ISO_8859_1);
  }

  static String bytes(ByteBuffer in) {
    return take(in, varint(in));
  }

  static String utf8(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  static int checksum(ByteBuffer in, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(in.slice(from, to - from));
    return (int) crc.getValue();
  }

  static void preamble(ByteBuffer in, String magic, int version) {
    assertThat(take(in, 8)).isEqualTo(magic);
    assertThat(new int[] {in.getInt(), in.getInt(), in.getInt()})
        .containsExactly(version, 0, checksum(in, 0, 16));
  }

  static void zerosToTheEnd(ByteBuffer in) {
    assertThat(in.mismatch(ByteBuffer.allocate(in.remaining()))).isEqualTo(-1);
  }
}
