package io.masstree.persistence.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.OrderedMap;
import io.masstree.persistence.block.LargeValue;
import io.masstree.persistence.block.Names;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a frame: a buffer that collects records, and the way to read them back. New
 * records are a draft until they are accepted, so that no part of a failed commit reaches a frame.
 */
public final class Records {
  /** The bytes that a record takes beside its key and value. */
  public static final int OVERHEAD = Byte.BYTES + Short.BYTES + Integer.BYTES;

  private static final int NO_VALUE = -1;
  private static final int FIRST_CAPACITY = 4 << 10;
  private static final int KEPT_CAPACITY = 1 << 20;
  private static final Operation[] OPERATIONS = Operation.values();

  /** Receives records in log order. It may keep the arrays. */
  public interface Visitor {
    /** Applies one record, and returns false if there is no such map. */
    boolean visit(Operation operation, String map, byte[] key, byte @Nullable [] value);
  }

  /** Kept, so that giving up a larger buffer takes no heap. */
  private final ByteBuffer smallest = ByteBuffer.allocate(FIRST_CAPACITY);

  /** Starts with room for the frame's header, so that one write takes both. */
  private ByteBuffer buffer = smallest.position(FrameHeader.HEADER_SIZE);

  private int acceptedEnd = FrameHeader.HEADER_SIZE;
  private @Nullable String selected;

  // Each frame names its map anew, and a frame may hold one commit only.
  private String encodedMap = "";
  private byte[] encodedName = {};

  private int lastKeyAt;
  private int lastKeyLength;

  Records() {}

  /** Makes room for {@code bytes} more. */
  public void reserve(int bytes) {
    if (buffer.remaining() < bytes) {
      int used = buffer.position();
      int capacity = used + bytes + Math.min(buffer.capacity(), KEPT_CAPACITY / 2);
      buffer = ByteBuffer.wrap(Arrays.copyOf(buffer.array(), capacity)).position(used);
    }
  }

  /** Adds a record about {@code map}. */
  public void add(Operation operation, String map, byte[] key, byte @Nullable [] value) {
    if (!map.equals(selected)) {
      if (!map.equals(encodedMap)) {
        encodedName = map.getBytes(UTF_8);
        encodedMap = map;
      }
      add(Operation.SELECT, encodedName, null);
      selected = map;
    }
    add(operation, key, value);
  }

  @SuppressWarnings("EnumOrdinal") // Operation fixes its order.
  private void add(Operation operation, byte[] key, byte @Nullable [] value) {
    reserve(OVERHEAD + key.length + (value == null ? 0 : value.length));
    buffer.put((byte) operation.ordinal()).putShort((short) key.length);
    buffer.putInt(value == null ? NO_VALUE : value.length);
    lastKeyAt = buffer.position();
    lastKeyLength = key.length;
    buffer.put(key);
    if (value != null) {
      buffer.put(value);
    }
  }

  /** Returns the array that holds the records, from {@link FrameHeader#HEADER_SIZE} on. */
  byte[] frame() {
    return buffer.array();
  }

  /** Returns the length of the accepted records. */
  int length() {
    return acceptedEnd - FrameHeader.HEADER_SIZE;
  }

  byte[] lastKey() {
    return Arrays.copyOfRange(buffer.array(), lastKeyAt, lastKeyAt + lastKeyLength);
  }

  void acceptDraft() {
    acceptedEnd = buffer.position();
  }

  void discardDraft() {
    if (buffer.position() != acceptedEnd) {
      selected = null;
      buffer.position(acceptedEnd);
    }
  }

  /** Forgets all records. They are gone even if this throws. */
  void clear() {
    acceptedEnd = FrameHeader.HEADER_SIZE;
    discardDraft();
    if (buffer.capacity() > KEPT_CAPACITY) {
      shrink();
    }
  }

  /** Gives up a buffer that has grown, unless it holds records or a draft. */
  void shrink() {
    if (buffer.position() == FrameHeader.HEADER_SIZE) {
      buffer = smallest.position(FrameHeader.HEADER_SIZE);
    }
  }

  /** Hands the records of a payload to {@code visitor}, and returns what is wrong, or null. */
  static @Nullable String visit(byte[] payload, Visitor visitor) {
    ByteBuffer in = ByteBuffer.wrap(payload);
    String map = null;
    while (in.remaining() >= OVERHEAD) {
      int tag = Byte.toUnsignedInt(in.get());
      int keyLength = Short.toUnsignedInt(in.getShort());
      int valueLength = in.getInt();
      if (tag >= OPERATIONS.length) {
        return "a record has the unknown tag " + tag;
      }
      if (valueLength < NO_VALUE || Math.max(0, valueLength) > in.remaining() - keyLength) {
        return "a record is longer than its frame";
      }
      byte[] key = take(in, keyLength);
      byte[] value = valueLength == NO_VALUE ? null : take(in, valueLength);
      if (!isWellFormed(OPERATIONS[tag], key, value)) {
        return "a record with the tag " + tag + " is malformed";
      }
      if (OPERATIONS[tag] == Operation.SELECT) {
        map = new String(key, UTF_8);
      } else if (map == null || !visitor.visit(OPERATIONS[tag], map, key, value)) {
        return "a record changes a map that does not exist";
      }
    }
    return in.hasRemaining() ? "a frame ends within a record" : null;
  }

  private static boolean isWellFormed(Operation operation, byte[] key, byte @Nullable [] value) {
    return switch (operation) {
      case SELECT -> value == null && Names.isName(key);
      case PUT -> value != null && value.length <= LargeValue.MAX_LENGTH;
      case REMOVE -> value == null;
      case REMOVE_RANGE ->
          value == null
              || (value.length <= OrderedMap.MAX_KEY_LENGTH
                  && Arrays.compareUnsigned(key, value) <= 0);
      case DEFINE -> value != null && isCodec(key) && isCodec(value);
      case DROP -> value == null && key.length == 0;
    };
  }

  private static boolean isCodec(byte[] name) {
    return name.length == 0 || Names.isName(name);
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
