package io.masstree.bench.keys;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.masstree.OrderedMap;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** Reads a user's key file, and the prepared files that hand sorted keys to a fork quickly. */
public final class KeyFiles {
  private static final int BUFFER_SIZE = 1 << 16;

  private KeyFiles() {}

  /** Returns the distinct non-empty lines of a plain or gzip file, unaltered and ascending. */
  public static byte[][] readLines(Path file) throws IOException {
    byte[][] keys;
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(open(file), ISO_8859_1))) {
      keys =
          reader
              .lines()
              .filter(line -> !line.isEmpty())
              .map(line -> key(file, line))
              .toArray(byte[][]::new);
    }
    Arrays.parallelSort(keys, Arrays::compareUnsigned);
    return IntStream.range(0, keys.length)
        .filter(i -> i == 0 || !Arrays.equals(keys[i - 1], keys[i]))
        .mapToObj(i -> keys[i])
        .toArray(byte[][]::new);
  }

  /** Returns at most {@code count} keys, evenly spread over {@code keys}. */
  public static byte[][] thin(byte[][] keys, int count) {
    byte[][] kept = new byte[Math.min(count, keys.length)][];
    Arrays.setAll(kept, i -> keys[(int) ((long) i * keys.length / kept.length)]);
    return kept;
  }

  /** Writes a prepared file, which appears whole or not at all. */
  public static void write(Path file, byte[][] keys) throws IOException {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(partial)))) {
      out.writeInt(keys.length);
      for (byte[] key : keys) {
        out.writeShort(key.length);
        out.write(key);
      }
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Reads a prepared file. */
  public static byte[][] read(Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(buffered(file))) {
      byte[][] keys = new byte[in.readInt()][];
      for (int i = 0; i < keys.length; i++) {
        keys[i] = new byte[in.readUnsignedShort()];
        in.readFully(keys[i]);
      }
      return keys;
    }
  }

  /** Returns the number of keys in a prepared file. */
  public static int count(Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      return in.readInt();
    }
  }

  private static byte[] key(Path file, String line) {
    if (line.length() > OrderedMap.MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "%s has a line of %d bytes; the limit for a key is %d"
              .formatted(file, line.length(), OrderedMap.MAX_KEY_LENGTH));
    }
    return line.getBytes(ISO_8859_1);
  }

  private static InputStream open(Path file) throws IOException {
    InputStream in = buffered(file);
    in.mark(2);
    int magic = in.read() | (in.read() << Byte.SIZE);
    in.reset();
    return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, BUFFER_SIZE) : in;
  }

  private static InputStream buffered(Path file) throws IOException {
    return new BufferedInputStream(Files.newInputStream(file), BUFFER_SIZE);
  }
}
