package io.masstree.spark;

import io.masstree.Cursor;
import io.masstree.persistence.StoreException;
import io.masstree.spark.ReadColumns.Field;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.jspecify.annotations.Nullable;

/** Reads the entries of a slice as rows, in key order. */
final class EntryReader implements PartitionReader<InternalRow> {
  private final Slice slice;
  private final Field[] fields;
  private final InternalRow row;
  private final Iterator<KeyRange> ranges;
  private @Nullable OpenStore store;
  private @Nullable Cursor<byte[]> cursor;

  /** The range that the cursor is in, or null between two. */
  private @Nullable KeyRange range;

  EntryReader(Slice slice, List<Field> fields) {
    this.slice = slice;
    this.fields = fields.toArray(Field[]::new);
    this.row = new GenericInternalRow(fields.size());
    this.ranges = slice.keys().ranges().iterator();
  }

  @Override
  public boolean next() throws IOException {
    if (cursor == null) {
      store = new OpenStore(slice);
      cursor = store.map().cursor();
    }
    try {
      return advance(cursor);
    } catch (StoreException e) {
      throw OpenStore.explain(slice, e);
    }
  }

  private boolean advance(Cursor<byte[]> entries) {
    if (range != null && entries.next() && fill(entries, range)) {
      return true;
    }
    while (ranges.hasNext()) {
      range = ranges.next();
      if (entries.seek(range.from) && fill(entries, range)) {
        return true;
      }
    }
    range = null;
    return false;
  }

  /** Puts the current entry into the row, unless it is past the range. */
  private boolean fill(Cursor<byte[]> entry, KeyRange bounds) {
    byte[] key = entry.key();
    if (!bounds.endsAfter(key)) {
      return false;
    }
    for (int i = 0; i < fields.length; i++) {
      row.update(i, fields[i].read(entry, key));
    }
    return true;
  }

  @Override
  public InternalRow get() {
    return row;
  }

  @Override
  public void close() throws IOException {
    if (store != null) {
      store.close();
    }
  }
}
