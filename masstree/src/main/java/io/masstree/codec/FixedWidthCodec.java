package io.masstree.codec;

import java.util.Arrays;

/** A codec that gives every key the same number of bytes, and can write them into a used array. */
public abstract class FixedWidthCodec<K> extends NamedCodec<K> implements BufferDecoder<K> {
  private static final long serialVersionUID = 1L;

  /** Each thread's reusable arrays, by width. Only JDK types, so no class loader is kept alive. */
  private static final ThreadLocal<byte[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new byte[2 * Long.BYTES + 1][]);

  private final int width;

  FixedWidthCodec(String name, int width) {
    super(name);
    this.width = width;
  }

  /** Fills {@code bytes}, which has this codec's width. */
  abstract void write(K key, byte[] bytes);

  /** Reads the start of {@code bytes}, which has at least this codec's width. */
  abstract K read(byte[] bytes);

  /** Returns the bytes that {@link #read} looks at. */
  final byte[] startOf(byte[] bytes) {
    return Arrays.copyOf(bytes, width);
  }

  final int width() {
    return width;
  }

  @Override
  public final byte[] encode(K key) {
    byte[] bytes = new byte[width];
    write(key, bytes);
    return bytes;
  }

  /** Encodes without allocating, into an array that this thread's next call overwrites. */
  public final byte[] encodeToScratch(K key) {
    byte[][] scratch = SCRATCH.get();
    if (scratch[width] == null) {
      scratch[width] = new byte[width];
    }
    write(key, scratch[width]);
    return scratch[width];
  }

  @Override
  public final K decode(byte[] bytes) {
    return decode(bytes, bytes.length);
  }

  @Override
  public final K decode(byte[] buffer, int length) {
    if (length != width) {
      throw undecodable(Arrays.copyOf(buffer, length));
    }
    return read(buffer);
  }
}
