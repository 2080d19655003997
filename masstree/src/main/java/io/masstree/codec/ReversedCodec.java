package io.masstree.codec;

import io.masstree.KeyCodec;
import java.util.Collections;
import java.util.Comparator;

/**
 * Reverses a codec's order by inverting every bit. That alone would leave a key below the keys that
 * extend it, so an encoding of variable width is framed first.
 */
public final class ReversedCodec<K> extends NamedCodec<K> {
  private static final long serialVersionUID = 1L;

  private final KeyCodec<K> forward;

  private ReversedCodec(KeyCodec<K> forward) {
    super(nameOf(forward));
    this.forward = forward;
  }

  /** Returns the reverse of {@code forward}, which keeps a fixed width if it has one. */
  public static <K> KeyCodec<K> of(KeyCodec<K> forward) {
    return forward instanceof FixedWidthCodec<K> fixed
        ? new FixedWidth<>(fixed)
        : new ReversedCodec<>(forward);
  }

  @Override
  public byte[] encode(K key) {
    return reverse(forward.encode(key));
  }

  @Override
  public byte[] encodeBound(K key) {
    return reverse(forward.encodeBound(key));
  }

  private byte[] reverse(byte[] content) {
    return Bits.invert(Framing.frame(forward, content));
  }

  @Override
  public K decode(byte[] bytes) {
    byte[] frame = Bits.invert(bytes.clone());
    int end = Framing.end(forward, frame, 0);
    byte[] content = Framing.content(forward, frame, 0, end);
    if (content == null || end != frame.length - 1) {
      throw undecodable(bytes);
    }
    return forward.decode(content);
  }

  @Override
  public Comparator<K> comparator() {
    return Collections.reverseOrder(forward.comparator());
  }

  @Override
  public KeyCodec<K> reversed() {
    return forward;
  }

  @Override
  boolean agreesWithEquals() {
    return agreesWithEquals(forward);
  }

  private static String nameOf(KeyCodec<?> forward) {
    return "reversed(" + forward.name() + ")";
  }

  private static final class FixedWidth<K> extends FixedWidthCodec<K> {
    private static final long serialVersionUID = 1L;

    private final FixedWidthCodec<K> forward;

    FixedWidth(FixedWidthCodec<K> forward) {
      super(nameOf(forward), forward.width());
      this.forward = forward;
    }

    @Override
    void write(K key, byte[] bytes) {
      forward.write(key, bytes);
      Bits.invert(bytes);
    }

    @Override
    K read(byte[] bytes) {
      return forward.read(Bits.invert(bytes.clone()));
    }

    @Override
    public Comparator<K> comparator() {
      return Collections.reverseOrder(forward.comparator());
    }

    @Override
    public KeyCodec<K> reversed() {
      return forward;
    }
  }
}
