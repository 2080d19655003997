package io.masstree.codec;

import static java.util.stream.Collectors.joining;

import io.masstree.KeyCodec;
import io.masstree.Tuple;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Writes the {@linkplain Framing frames} of a tuple's fields one after another. */
public final class TupleCodec extends NamedCodec<Tuple> {
  private static final long serialVersionUID = 1L;

  private final List<KeyCodec<?>> codecs;

  /** Takes the codec of each field, in an immutable list. */
  public TupleCodec(List<KeyCodec<?>> codecs) {
    super(codecs.stream().map(KeyCodec::name).collect(joining(",", "tuples(", ")")));
    if (codecs.isEmpty()) {
      throw new IllegalArgumentException("A tuple codec needs at least one field");
    }
    this.codecs = codecs;
  }

  @Override
  public byte[] encode(Tuple key) {
    if (key.isUpperBound()) {
      throw new IllegalArgumentException("A bound cannot be stored: " + key);
    }
    return join(key, /* asBound= */ false);
  }

  @Override
  public byte[] encodeBound(Tuple key) {
    byte[] bytes = join(key, /* asBound= */ true);
    if (key.isUpperBound()) {
      Framing.raiseEnd(bytes);
    }
    return bytes;
  }

  private byte[] join(Tuple key, boolean asBound) {
    if (key.size() > codecs.size()) {
      throw new IllegalArgumentException(
          "The tuple has %s fields, but %s has %s".formatted(key.size(), name(), codecs.size()));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < key.size(); i++) {
      bytes.writeBytes(Framing.frame(codecs.get(i), encodeField(i, key.get(i), asBound)));
    }
    return bytes.toByteArray();
  }

  private byte[] encodeField(int index, Object field, boolean asBound) {
    @SuppressWarnings("unchecked") // The codec casts the field, and its refusal is explained below.
    KeyCodec<Object> codec = (KeyCodec<Object>) codecs.get(index);
    try {
      return asBound ? codec.encodeBound(field) : codec.encode(field);
    } catch (ClassCastException cause) {
      ClassCastException explained =
          new ClassCastException(
              "Field %s of %s cannot be a %s".formatted(index, name(), field.getClass().getName()));
      explained.initCause(cause);
      throw explained;
    }
  }

  @Override
  public Tuple decode(byte[] bytes) {
    List<Object> fields = new ArrayList<>(codecs.size());
    int start = 0;
    for (KeyCodec<?> codec : codecs) {
      int end = Framing.end(codec, bytes, start);
      byte[] content = Framing.content(codec, bytes, start, end);
      if (content == null) {
        break;
      }
      fields.add(codec.decode(content));
      start = end + 1;
      if (start == bytes.length) {
        return Tuple.of(fields.toArray());
      }
    }
    throw undecodable(bytes);
  }

  @Override
  boolean agreesWithEquals() {
    return codecs.stream().allMatch(codec -> agreesWithEquals(codec));
  }
}
