package io.masstree.codec;

import io.masstree.KeyCodec;
import java.io.Serializable;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** What the built-in codecs share: a name identifies the encoding, and so the codec. */
abstract class NamedCodec<K> implements KeyCodec<K>, Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MAX_BYTES_SHOWN = 32;

  private final String name;

  NamedCodec(String name) {
    this.name = name;
  }

  @Override
  public final String name() {
    return name;
  }

  /** Returns whether two keys have the same bytes exactly if they are equal. */
  boolean agreesWithEquals() {
    return true;
  }

  /** A user's codec makes no such promise. */
  static boolean agreesWithEquals(KeyCodec<?> codec) {
    return codec instanceof NamedCodec<?> named && named.agreesWithEquals();
  }

  /** Returns the error for bytes that this codec did not write. */
  final IllegalArgumentException undecodable(byte[] bytes) {
    return new IllegalArgumentException(notWritten(bytes));
  }

  /** Returns that error with its likely cause. */
  final IllegalArgumentException undecodable(byte[] bytes, String cause) {
    return new IllegalArgumentException(notWritten(bytes) + ", or " + cause);
  }

  private String notWritten(byte[] bytes) {
    String shown = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, MAX_BYTES_SHOWN));
    return "The key 0x%s%s of %s bytes was not written by the codec %s"
        .formatted(shown, bytes.length > MAX_BYTES_SHOWN ? "..." : "", bytes.length, name);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof NamedCodec<?> codec && name.equals(codec.name);
  }

  @Override
  public final int hashCode() {
    return name.hashCode();
  }

  @Override
  public final String toString() {
    return name;
  }
}
