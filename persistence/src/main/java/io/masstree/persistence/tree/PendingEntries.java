package io.masstree.persistence.tree;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** Ascending entries that wait to be cut into nodes, with whole keys and no object per entry. */
final class PendingEntries {
  private static final int START = 0;
  private static final int KEY_LENGTH = 1;
  private static final int SHARED = 2;
  private static final int VALUE_TAG = 3;
  private static final int SIZE = 4;
  private static final int FIELDS = 5;

  private final ByteWriter data = new ByteWriter();
  private final CRC32C checksum = new CRC32C();
  private int[] fields = new int[16 * FIELDS];
  private int count;
  private int encodedSize;

  void add(byte[] key, int keyAt, int keyLength, byte[] value, int valueAt, int valueTag) {
    if (fields.length == count * FIELDS) {
      fields = Arrays.copyOf(fields, fields.length * 2);
    }
    int shared = count == 0 ? 0 : sharedWithLast(key, keyAt, keyLength);
    int at = count * FIELDS;
    fields[at + START] = data.size();
    fields[at + KEY_LENGTH] = keyLength;
    fields[at + SHARED] = shared;
    fields[at + VALUE_TAG] = valueTag;
    data.bytes(key, keyAt, keyLength);
    if (valueTag >>> 1 > 0) {
      data.bytes(value, valueAt, valueTag >>> 1);
    }
    int suffix = keyLength - shared;
    fields[at + SIZE] =
        ByteWriter.varintSize(shared)
            + ByteWriter.varintSize(suffix)
            + ByteWriter.varintSize(valueTag)
            + suffix
            + (valueTag >>> 1);
    encodedSize += sizeInNode(count++);
  }

  /** Also refuses a key that is not above the last, which costs one byte more. */
  private int sharedWithLast(byte[] key, int keyAt, int keyLength) {
    byte[] bytes = data.array();
    int lastAt = keyAt(count - 1);
    int lastLength = keyLength(count - 1);
    int shared = KeyOrder.commonPrefix(bytes, lastAt, lastLength, key, keyAt, keyLength);
    if (shared == keyLength
        || (shared < lastLength
            && (key[keyAt + shared] & 0xFF) < (bytes[lastAt + shared] & 0xFF))) {
      throw new IllegalArgumentException("the keys of a tree must ascend");
    }
    return shared;
  }

  void removeFirst(int removed) {
    int removedBytes = removed == count ? data.size() : keyAt(removed);
    data.removeFirst(removedBytes);
    count -= removed;
    System.arraycopy(fields, removed * FIELDS, fields, 0, count * FIELDS);
    encodedSize = 0;
    for (int i = 0; i < count; i++) {
      fields[i * FIELDS + START] -= removedBytes;
      encodedSize += sizeInNode(i);
    }
  }

  int count() {
    return count;
  }

  /** Returns the memory that the keys and values take here. */
  int rawSize() {
    return data.size();
  }

  /** Returns about how many bytes the entries would take in nodes. */
  int encodedSize() {
    return encodedSize;
  }

  /** Returns the size of an entry in a node, after the entry that it follows here. */
  int sizeInNode(int index) {
    return fields[index * FIELDS + SIZE];
  }

  long hash(int index) {
    return Filter.hash(checksum, data.array(), keyAt(index), keyLength(index));
  }

  void encode(int index, int shared, ByteWriter out) {
    int suffix = keyLength(index) - shared;
    out.varints(shared, suffix, valueTag(index));
    out.bytes(data.array(), keyAt(index) + shared, suffix + (valueTag(index) >>> 1));
  }

  int keyAt(int index) {
    return fields[index * FIELDS + START];
  }

  int keyLength(int index) {
    return fields[index * FIELDS + KEY_LENGTH];
  }

  /** Returns how many bytes a key shares with the one before it. */
  int shared(int index) {
    return fields[index * FIELDS + SHARED];
  }

  int sharedWith(int index, byte[] key) {
    return KeyOrder.commonPrefix(data.array(), keyAt(index), keyLength(index), key, 0, key.length);
  }

  byte[] keyPrefix(int index, int length) {
    return Arrays.copyOfRange(data.array(), keyAt(index), keyAt(index) + length);
  }

  boolean hasLargeValues(int start, int end) {
    for (int i = start; i < end; i++) {
      if ((valueTag(i) & 1) != 0 && valueTag(i) != EntryReader.TOMBSTONE) {
        return true;
      }
    }
    return false;
  }

  ByteReader value(int index) {
    return new ByteReader(data.array(), keyAt(index) + keyLength(index));
  }

  private int valueTag(int index) {
    return fields[index * FIELDS + VALUE_TAG];
  }
}
