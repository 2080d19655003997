package io.masstree.persistence;

import io.masstree.view.ValueForm;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Values as the bytes of a codec. */
record EncodedForm<V>(ValueCodec<V> codec) implements ValueForm<byte[], V> {
  @Override
  public byte[] encode(V value) {
    return codec.encode(Objects.requireNonNull(value, "value"));
  }

  @Override
  public V decode(byte[] stored) {
    return codec.decode(stored.clone());
  }

  /**
   * Other bytes than the value's may stand for it too: a codec need not give equal values the same
   * bytes, and may still read what an older version of it wrote.
   */
  @Override
  public Predicate<byte[]> equalTo(Object value) {
    byte[] bytes = encodingOf(value);
    if (codec instanceof CanonicalCodec) {
      return stored -> Arrays.equals(stored, bytes);
    }
    return stored -> Arrays.equals(stored, bytes) || decodesTo(stored, value, bytes);
  }

  @Override
  public @Nullable Object content(Object value) {
    byte[] bytes = value instanceof byte[] array ? array : encodingOf(value);
    return bytes == null ? null : ByteBuffer.wrap(bytes);
  }

  private boolean decodesTo(byte[] stored, Object value, byte @Nullable [] bytes) {
    V decoded;
    try {
      decoded = decode(stored);
    } catch (RuntimeException undecodable) {
      return false;
    }
    return Objects.deepEquals(value, decoded)
        || (bytes != null && Arrays.equals(bytes, encodingOf(decoded)));
  }

  /** Returns null for what the codec refuses, since a map may be asked about any object. */
  @SuppressWarnings("unchecked") // The codec casts it.
  private byte @Nullable [] encodingOf(Object value) {
    try {
      return codec.encode((V) value);
    } catch (RuntimeException refused) {
      return null;
    }
  }
}
