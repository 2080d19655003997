package io.masstree.codec;

/** Inverting every bit reverses the order of encodings, if none is a prefix of another. */
final class Bits {
  private Bits() {}

  /** Inverts {@code bytes} in place, and returns them. */
  static byte[] invert(byte[] bytes) {
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
    return bytes;
  }
}
