package io.masstree.kafka.storage;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.persistence.Batch;
import io.masstree.persistence.StoreMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The writes that are not yet in the files. Only the last write of each key is kept, so a key that
 * is updated a thousand times between two commits is logged once.
 */
final class WriteBuffer {
  /** Stands for a removal. It is told from an empty value by its identity. */
  private static final byte[] TOMBSTONE = new byte[0];

  /** The heap that an entry takes beside its bytes: its slots in a node, and two array headers. */
  private static final int ENTRY_OVERHEAD = 64;

  @SuppressWarnings("ArrayRecordComponent") // Ranges are never compared.
  private record Range(byte[] from, byte[] to) {}

  private final Masstree<byte[]> writes = Masstree.create();
  private final List<Range> expired = new ArrayList<>();
  private long bytes;

  static boolean isTombstone(byte[] value) {
    return value == TOMBSTONE;
  }

  Masstree<byte[]> writes() {
    return writes;
  }

  /** Returns about how much heap the writes take. */
  long bytes() {
    return bytes;
  }

  boolean isEmpty() {
    return bytes == 0 && expired.isEmpty();
  }

  /** Returns the last write of a key, which may be a tombstone and must not be changed. */
  byte @Nullable [] find(byte[] key) {
    return bytes == 0 ? null : writes.get(key);
  }

  /** Keeps {@code value} itself. */
  void put(byte[] key, byte[] value) {
    byte[] previous = writes.put(key, value);
    bytes += value.length + (previous == null ? key.length + ENTRY_OVERHEAD : -previous.length);
  }

  void delete(byte[] key, StoreMap beneath) {
    // A key that comes and goes between two commits leaves nothing for scans to step over.
    byte[] previous = find(key);
    if (previous == null || isTombstone(previous) || beneath.containsKey(key)) {
      put(key, TOMBSTONE);
    } else {
      writes.remove(key);
      bytes -= key.length + previous.length + ENTRY_OVERHEAD;
    }
  }

  /** Removes a range that nobody asks for any more, so that it need not be hidden until saved. */
  void expire(byte[] from, byte[] to) {
    for (Cursor<byte[]> old = writes.range(from, to).cursor(); old.next(); ) {
      bytes -= old.keyLength() + old.value().length + ENTRY_OVERHEAD;
    }
    writes.removeRange(from, to);
    expired.removeIf(earlier -> Arrays.equals(earlier.from(), from));
    expired.add(new Range(from, to));
  }

  void addTo(Batch batch, StoreMap map) {
    expired.forEach(range -> batch.removeRange(map, range.from(), range.to()));
    for (Cursor<byte[]> write = writes.cursor(); write.next(); ) {
      if (isTombstone(write.value())) {
        batch.remove(map, write.key());
      } else {
        batch.put(map, write.key(), write.value());
      }
    }
  }
}
