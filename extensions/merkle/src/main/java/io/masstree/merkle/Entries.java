package io.masstree.merkle;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The entries of a Merkle map under their own keys, as a live, read-only view. */
final class Entries implements OrderedMap<byte[]> {
  private final OrderedMap<byte[]> stored;
  private final LongSupplier size;

  /** Makes a view that trusts no head, and so counts its entries. */
  Entries(OrderedMap<byte[]> stored) {
    this(stored, () -> stored.countPrefix(Layout.ENTRIES));
  }

  Entries(OrderedMap<byte[]> stored, LongSupplier size) {
    this.stored = stored;
    this.size = size;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return stored.get(Layout.entryKey(key));
  }

  @Override
  public boolean containsKey(byte[] key) {
    return stored.containsKey(Layout.entryKey(key));
  }

  @Override
  public long size() {
    return size.getAsLong();
  }

  @Override
  public long countPrefix(byte[] prefix) {
    return stored.countPrefix(Layout.entryKey(prefix));
  }

  @Override
  public Cursor<byte[]> cursor() {
    return new EntryCursor(stored.prefix(Layout.ENTRIES).cursor());
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public byte @Nullable [] put(byte[] key, byte[] value) {
    throw readOnly();
  }

  @Override
  public byte @Nullable [] remove(byte[] key) {
    throw readOnly();
  }

  @Override
  public boolean compareAndSet(byte[] key, byte @Nullable [] expected, byte @Nullable [] update) {
    throw readOnly();
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    throw readOnly();
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends byte[]> values) {
    throw readOnly();
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException("a Merkle map is changed only by its commits");
  }

  private record EntryCursor(Cursor<byte[]> stored) implements Cursor<byte[]> {
    @Override
    public boolean first() {
      return stored.first();
    }

    @Override
    public boolean last() {
      return stored.last();
    }

    @Override
    public boolean next() {
      return stored.next();
    }

    @Override
    public boolean previous() {
      return stored.previous();
    }

    @Override
    public boolean seek(byte[] key) {
      return stored.seek(Layout.entryKey(key));
    }

    @Override
    public boolean seekFloor(byte[] key) {
      return stored.seekFloor(Layout.entryKey(key));
    }

    @Override
    public boolean seekHigher(byte[] key) {
      return stored.seekHigher(Layout.entryKey(key));
    }

    @Override
    public boolean seekLower(byte[] key) {
      return stored.seekLower(Layout.entryKey(key));
    }

    @Override
    public byte[] key() {
      byte[] key = stored.key();
      return Arrays.copyOfRange(key, Layout.ENTRIES.length, key.length);
    }

    @Override
    public int keyLength() {
      return stored.keyLength() - Layout.ENTRIES.length;
    }

    @Override
    public int copyKey(byte[] buffer, int offset) {
      byte[] key = key();
      System.arraycopy(key, 0, buffer, offset, key.length);
      return key.length;
    }

    @Override
    public byte[] value() {
      return stored.value();
    }

    @Override
    public byte @Nullable [] put(byte[] key, byte[] value) {
      throw readOnly();
    }

    @Override
    public byte @Nullable [] remove() {
      throw readOnly();
    }
  }
}
