package io.masstree.codec;

import java.util.Objects;

/** Leaves bytes as they are. Maps copy keys on the way in and out, so this need not. */
public final class BytesCodec extends NamedCodec<byte[]> {
  public static final BytesCodec INSTANCE = new BytesCodec();
  private static final long serialVersionUID = 1L;

  private BytesCodec() {
    super("bytes");
  }

  @Override
  public byte[] encode(byte[] key) {
    return Objects.requireNonNull(key, "key");
  }

  @Override
  public byte[] decode(byte[] bytes) {
    return bytes;
  }

  @Override
  boolean agreesWithEquals() {
    return false;
  }
}
