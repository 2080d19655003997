package io.masstree.kafka.state;

import io.masstree.kafka.storage.Scan;
import java.util.NoSuchElementException;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.WindowStoreIterator;
import org.jspecify.annotations.Nullable;

/** A scan as Kafka's iterator. */
class ScanIterator<K> implements KeyValueIterator<K, byte[]> {
  private final Scan<K> scan;
  private final boolean endsWithStore;

  /**
   * @param endsWithStore whether {@link #hasNext} is false once the store is closed, as Kafka
   *     demands of window and session stores; otherwise it throws
   */
  ScanIterator(Scan<K> scan, boolean endsWithStore) {
    this.scan = scan;
    this.endsWithStore = endsWithStore;
  }

  @Override
  public final boolean hasNext() {
    if (!endsWithStore) {
      return peek() != null;
    }
    try {
      return peek() != null;
    } catch (InvalidStateStoreException closed) {
      return false;
    }
  }

  @Override
  public final KeyValue<K, byte[]> next() {
    KeyValue<K, byte[]> entry = present(peek());
    scan.poll();
    return entry;
  }

  @Override
  public final K peekNextKey() {
    return present(peek()).key;
  }

  private @Nullable KeyValue<K, byte[]> peek() {
    scan.requireOpen();
    return scan.peek();
  }

  private KeyValue<K, byte[]> present(@Nullable KeyValue<K, byte[]> entry) {
    if (entry == null) {
      throw new NoSuchElementException();
    }
    return entry;
  }

  @Override
  public final void close() {
    scan.close();
  }

  /** The windows of one key, by their start. */
  static final class OfWindows extends ScanIterator<Long> implements WindowStoreIterator<byte[]> {
    OfWindows(Scan<Long> scan) {
      super(scan, true);
    }
  }
}
