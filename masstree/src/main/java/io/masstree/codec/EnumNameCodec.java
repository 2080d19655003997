package io.masstree.codec;

/** A constant's name as a string, which means the same wherever the constant is declared. */
public final class EnumNameCodec<E extends Enum<E>> extends NamedCodec<E> {
  private static final long serialVersionUID = 1L;

  private final Class<E> type;

  /** Makes the codec for the constants of {@code type}. */
  public EnumNameCodec(Class<E> type) {
    super("enumNames(" + type.getSimpleName() + ")");
    this.type = EnumCodec.requireEnum(type);
  }

  @Override
  public byte[] encode(E key) {
    return StringCodec.INSTANCE.encode(type.cast(key).name());
  }

  @Override
  public E decode(byte[] bytes) {
    try {
      return Enum.valueOf(type, StringCodec.INSTANCE.decode(bytes));
    } catch (IllegalArgumentException unknown) {
      throw undecodable(bytes, type.getName() + " has no constant of that name");
    }
  }
}
