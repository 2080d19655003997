package io.masstree.collections;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A position among the columns of one key, as they are stored: in ascending order of name, each a
 * name and then a value. Both follow their length, which is in unsigned LEB128.
 */
final class Row {
  private static final int DIGIT_BITS = 7;
  private static final int MORE_DIGITS = 1 << DIGIT_BITS;

  private final byte[] bytes;
  private int start;
  private int nameStart;
  private int nameEnd;
  private int valueStart;
  private int end;

  /** Starts before the first column. Null stands for a key without columns. */
  Row(byte @Nullable [] bytes) {
    this.bytes = bytes == null ? new byte[0] : bytes;
  }

  /**
   * The outcome of an {@link #edit}.
   *
   * @param bytes the new row, or null if it has no columns
   * @param found how many of the changed columns were there before
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Edited(byte @Nullable [] bytes, int found) {}

  /** Returns a row with changes, in which null removes a column. Names are in unsigned order. */
  static Edited edit(byte @Nullable [] before, NavigableMap<byte[], byte @Nullable []> changes) {
    Row row = new Row(before);
    ByteArrayOutputStream out = new ByteArrayOutputStream(row.bytes.length);
    int found = 0;
    int copied = 0;
    boolean isOnColumn = row.next();
    for (Map.Entry<byte[], byte @Nullable []> change : changes.entrySet()) {
      byte[] name = change.getKey();
      while (isOnColumn && row.compareName(name) < 0) {
        isOnColumn = row.next();
      }
      out.write(row.bytes, copied, row.start - copied);
      if (isOnColumn && row.compareName(name) == 0) {
        found++;
        isOnColumn = row.next();
      }
      copied = row.start;
      byte[] value = change.getValue();
      if (value != null) {
        writeField(out, name);
        writeField(out, value);
      }
    }
    out.write(row.bytes, copied, row.bytes.length - copied);
    return new Edited(out.size() == 0 ? null : out.toByteArray(), found);
  }

  /** Moves to the next column, and returns whether there is one. */
  boolean next() {
    start = end;
    if (start == bytes.length) {
      return false;
    }
    nameStart = passField();
    nameEnd = end;
    valueStart = passField();
    return true;
  }

  /** Moves on to the column of that name, and returns whether there is one. */
  boolean find(byte[] name) {
    while (next()) {
      int order = compareName(name);
      if (order >= 0) {
        return order == 0;
      }
    }
    return false;
  }

  byte[] name() {
    return Arrays.copyOfRange(bytes, nameStart, nameEnd);
  }

  byte[] value() {
    return Arrays.copyOfRange(bytes, valueStart, end);
  }

  private int compareName(byte[] name) {
    return Arrays.compareUnsigned(bytes, nameStart, nameEnd, name, 0, name.length);
  }

  /** Moves {@code end} past a length and the bytes that it counts, and returns their start. */
  private int passField() {
    long length = 0;
    for (int shift = 0; end < bytes.length && shift < Integer.SIZE; shift += DIGIT_BITS) {
      byte digit = bytes[end++];
      length |= (long) (digit & (MORE_DIGITS - 1)) << shift;
      if ((digit & MORE_DIGITS) == 0) {
        if (length > bytes.length - end) {
          break;
        }
        end += (int) length;
        return end - (int) length;
      }
    }
    throw MapKind.COLUMNS.foreignEntry();
  }

  private static void writeField(ByteArrayOutputStream out, byte[] field) {
    int rest = field.length;
    for (; rest >= MORE_DIGITS; rest >>>= DIGIT_BITS) {
      out.write(rest | MORE_DIGITS);
    }
    out.write(rest);
    out.writeBytes(field);
  }
}
