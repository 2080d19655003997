package io.masstree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Keys for tests. */
public final class SampleKeys {
  private static final int SLICE = 8;
  private static final byte[] EDGE_BYTES = hex("007f80ff");

  /** Few, so that keys share them. The first is favoured, so that keys share runs of them. */
  private static final List<byte[]> COMMON_SLICES =
      List.of(
          hex("7f80007f80ff0080"),
          hex("0000000000000000"),
          hex("ffffffffffffffff"),
          hex("8000000000000000"),
          hex("7fffffffffffffff"));

  private SampleKeys() {}

  public static byte[] text(String text) {
    return text.getBytes(UTF_8);
  }

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  public static String toHex(byte[] key) {
    return HexFormat.of().formatHex(key);
  }

  /** Returns eight bytes that sort as non-negative numbers do. */
  public static byte[] number(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  public static byte[] repeat(int value, int length) {
    byte[] key = new byte[length];
    Arrays.fill(key, (byte) value);
    return key;
  }

  public static byte[] concat(byte[]... parts) {
    ByteArrayOutputStream key = new ByteArrayOutputStream();
    for (byte[] part : parts) {
      key.writeBytes(part);
    }
    return key.toByteArray();
  }

  /**
   * Returns a key that favours what is hard for a trie of slices: shared prefixes, a length within
   * one of a multiple of 8, and the bytes 00, 7F, 80 and FF.
   */
  public static byte[] awkward(Random random) {
    ByteArrayOutputStream key = new ByteArrayOutputStream();
    for (int slices = random.nextInt(5); slices > 0; slices--) {
      key.writeBytes(
          COMMON_SLICES.get(random.nextBoolean() ? 0 : random.nextInt(COMMON_SLICES.size())));
    }
    int length =
        random.nextInt(4) == 0
            ? random.nextInt(2 * SLICE)
            : Math.max(0, key.size() + SLICE * random.nextInt(3) + random.nextInt(3) - 1);
    // One key in fifty has a suffix too long for a one-byte length.
    length += random.nextInt(50) == 0 ? 32 * SLICE : 0;
    while (key.size() < length) {
      key.write(random.nextInt(8) == 0 ? random.nextInt() : EDGE_BYTES[random.nextInt(4)]);
    }
    return Arrays.copyOf(key.toByteArray(), length);
  }

  /** Returns {@linkplain #awkward(Random) awkward} keys, some of which repeat. */
  public static List<byte[]> awkward(Random random, int count) {
    return Stream.generate(() -> awkward(random)).limit(count).toList();
  }

  /** Returns a key like a URL: a few hosts have most pages, in folders of varied depth. */
  public static byte[] url(Random random) {
    int host = (int) Math.pow(2000, random.nextDouble());
    StringBuilder url = new StringBuilder("https://www.site-" + host + ".example/");
    for (int depth = random.nextInt(4); depth > 0; depth--) {
      url.append("section-").append((int) Math.pow(30, random.nextDouble())).append('/');
    }
    return text(url.append(Long.toHexString(random.nextLong())).append(".html").toString());
  }
}
