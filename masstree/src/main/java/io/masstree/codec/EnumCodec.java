package io.masstree.codec;

import java.nio.ByteBuffer;
import java.util.Comparator;

/**
 * A constant's ordinal in two bytes, which give the order, and the {@link String#hashCode} of its
 * name in four. So a stored key is never taken for the constant that has since got its ordinal.
 */
public final class EnumCodec<E extends Enum<E>> extends FixedWidthCodec<E> {
  private static final long serialVersionUID = 1L;

  private final Class<E> type;
  private final transient E[] constants;

  /** Makes the codec for the constants of {@code type}. */
  public EnumCodec(Class<E> type) {
    super("enums(" + type.getSimpleName() + ")", Character.BYTES + Integer.BYTES);
    this.type = requireEnum(type);
    this.constants = type.getEnumConstants();
  }

  /** The class of a constant with a body is not its enum, though a cast may say so. */
  static <E extends Enum<E>> Class<E> requireEnum(Class<E> type) {
    if (!type.isEnum()) {
      throw new IllegalArgumentException(type.getName() + " is not an enum");
    }
    return type;
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // The name's hash guards it.
  void write(E key, byte[] bytes) {
    ByteBuffer.wrap(bytes).putChar((char) type.cast(key).ordinal()).putInt(key.name().hashCode());
  }

  @Override
  E read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int ordinal = in.getChar();
    if (ordinal >= constants.length || constants[ordinal].name().hashCode() != in.getInt()) {
      throw undecodable(
          startOf(bytes),
          "its constant is no longer number %s of %s; an enum in stored keys may only gain constants at its end"
              .formatted(ordinal, type.getName()));
    }
    return constants[ordinal];
  }

  @Override
  public Comparator<E> comparator() {
    return Comparator.naturalOrder();
  }

  /** The constants are those of the JVM that reads. */
  private Object readResolve() {
    return new EnumCodec<>(type);
  }
}
