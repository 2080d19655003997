package io.masstree.view;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * The map behind a view and all the views derived from it.
 *
 * <p>It serialises as its entries and comes back as a new tree. It is read in place, not through a
 * proxy, so that views which shared it still do and a value may refer to its map.
 */
final class Backing<V> implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Stands in the place of a key's length after the last entry. */
  private static final int END = -1;

  private final KeyRange range;
  private final boolean readOnly;
  private transient OrderedMap<V> map;
  private transient Stored<?, V> stored;

  Backing(OrderedMap<V> map, Stored<?, V> stored) {
    this.range = map instanceof RangeMap<V> part ? part.keyRange() : KeyRange.ALL;
    this.readOnly = map.isReadOnly();
    this.map = map;
    this.stored = stored;
  }

  OrderedMap<V> map() {
    return map;
  }

  Stored<?, V> stored() {
    return stored;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    Cursor<V> cursor = map.cursor();
    while (cursor.next()) {
      out.writeInt(cursor.keyLength());
      out.write(cursor.key());
      out.writeObject(cursor.value());
    }
    out.writeInt(END);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    Masstree<V> tree = Masstree.create();
    show(tree);
    for (int length = in.readInt(); length != END; length = in.readInt()) {
      byte[] key = readKey(in, length);
      @SuppressWarnings("unchecked") // As in every serialised collection.
      V value = (V) in.readObject();
      tree.put(key, value);
    }
    if (readOnly) {
      show(tree.snapshot());
    }
  }

  private void show(OrderedMap<V> whole) {
    map = range.isAll() ? whole : new RangeMap<>(whole, range);
    stored = Stored.of(map);
  }

  private static byte[] readKey(ObjectInputStream in, int length) throws IOException {
    if (length < 0 || length > OrderedMap.MAX_KEY_LENGTH) {
      throw new InvalidObjectException(
          "A key has %s bytes, and the limit is %s".formatted(length, OrderedMap.MAX_KEY_LENGTH));
    }
    byte[] key = new byte[length];
    in.readFully(key);
    return key;
  }
}
