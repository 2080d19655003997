package io.masstree.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.util.Comparator;
import java.util.UUID;

/**
 * The codecs for types made of numbers. A number is written big-endian with its sign bit flipped,
 * which turns signed order into unsigned order.
 */
public final class FixedWidthCodecs {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private FixedWidthCodecs() {}

  private static void writeLong(byte[] bytes, int offset, long value) {
    LONG.set(bytes, offset, value ^ Long.MIN_VALUE);
  }

  private static long readLong(byte[] bytes, int offset) {
    return (long) LONG.get(bytes, offset) ^ Long.MIN_VALUE;
  }

  private static void writeInt(byte[] bytes, int offset, int value) {
    INT.set(bytes, offset, value ^ Integer.MIN_VALUE);
  }

  private static int readInt(byte[] bytes, int offset) {
    return (int) INT.get(bytes, offset) ^ Integer.MIN_VALUE;
  }

  private abstract static class NaturallyOrdered<K extends Comparable<? super K>>
      extends FixedWidthCodec<K> {
    private static final long serialVersionUID = 1L;

    NaturallyOrdered(String name, int width) {
      super(name, width);
    }

    @Override
    public final Comparator<K> comparator() {
      return Comparator.naturalOrder();
    }
  }

  /** One signed long. */
  public static final class Longs extends NaturallyOrdered<Long> {
    public static final Longs INSTANCE = new Longs();
    private static final long serialVersionUID = 1L;

    private Longs() {
      super("longs", Long.BYTES);
    }

    @Override
    void write(Long key, byte[] bytes) {
      writeLong(bytes, 0, key);
    }

    @Override
    Long read(byte[] bytes) {
      return readLong(bytes, 0);
    }
  }

  /** One signed int. */
  public static final class Ints extends NaturallyOrdered<Integer> {
    public static final Ints INSTANCE = new Ints();
    private static final long serialVersionUID = 1L;

    private Ints() {
      super("ints", Integer.BYTES);
    }

    @Override
    void write(Integer key, byte[] bytes) {
      writeInt(bytes, 0, key);
    }

    @Override
    Integer read(byte[] bytes) {
      return readInt(bytes, 0);
    }
  }

  /** The bits of a double, as a signed long that sorts as the double does. */
  public static final class Doubles extends NaturallyOrdered<Double> {
    public static final Doubles INSTANCE = new Doubles();
    private static final long serialVersionUID = 1L;

    private Doubles() {
      super("doubles", Double.BYTES);
    }

    @Override
    void write(Double key, byte[] bytes) {
      writeLong(bytes, 0, mirrorNegative(Double.doubleToLongBits(key)));
    }

    @Override
    Double read(byte[] bytes) {
      long bits = mirrorNegative(readLong(bytes, 0));
      double key = Double.longBitsToDouble(bits);
      if (Double.doubleToLongBits(key) != bits) {
        throw undecodable(startOf(bytes)); // A NaN other than the one that is written.
      }
      return key;
    }

    /** A negative double falls as its magnitude grows. This is its own inverse. */
    private static long mirrorNegative(long bits) {
      return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }
  }

  /** The most and then the least significant half, each a signed long. */
  public static final class Uuids extends NaturallyOrdered<UUID> {
    public static final Uuids INSTANCE = new Uuids();
    private static final long serialVersionUID = 1L;

    private Uuids() {
      super("uuids", 2 * Long.BYTES);
    }

    @Override
    void write(UUID key, byte[] bytes) {
      writeLong(bytes, 0, key.getMostSignificantBits());
      writeLong(bytes, Long.BYTES, key.getLeastSignificantBits());
    }

    @Override
    UUID read(byte[] bytes) {
      return new UUID(readLong(bytes, 0), readLong(bytes, Long.BYTES));
    }
  }

  /** The second of the epoch as a signed long, then the nanosecond as a signed int. */
  public static final class Instants extends NaturallyOrdered<Instant> {
    public static final Instants INSTANCE = new Instants();
    private static final long serialVersionUID = 1L;
    private static final int NANOS_PER_SECOND = 1_000_000_000;

    private Instants() {
      super("instants", Long.BYTES + Integer.BYTES);
    }

    @Override
    void write(Instant key, byte[] bytes) {
      writeLong(bytes, 0, key.getEpochSecond());
      writeInt(bytes, Long.BYTES, key.getNano());
    }

    @Override
    Instant read(byte[] bytes) {
      long second = readLong(bytes, 0);
      int nano = readInt(bytes, Long.BYTES);
      if (second < Instant.MIN.getEpochSecond()
          || second > Instant.MAX.getEpochSecond()
          || nano < 0
          || nano >= NANOS_PER_SECOND) {
        throw undecodable(startOf(bytes));
      }
      return Instant.ofEpochSecond(second, nano);
    }
  }

  /** The day of the epoch, as a signed long. */
  public static final class LocalDates extends NaturallyOrdered<LocalDate> {
    public static final LocalDates INSTANCE = new LocalDates();
    private static final long serialVersionUID = 1L;

    private LocalDates() {
      super("localDates", Long.BYTES);
    }

    @Override
    void write(LocalDate key, byte[] bytes) {
      writeLong(bytes, 0, key.toEpochDay());
    }

    @Override
    LocalDate read(byte[] bytes) {
      long day = readLong(bytes, 0);
      if (!ChronoField.EPOCH_DAY.range().isValidValue(day)) {
        throw undecodable(startOf(bytes));
      }
      return LocalDate.ofEpochDay(day);
    }
  }
}
