package io.masstree.cli.format.dump;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.collections.MapKind;
import java.io.IOException;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a dump is written from. It can be walked more than once. */
public final class Entries {
  /** Takes one entry. */
  interface Visitor {
    void visit(byte[] key, byte[] value) throws IOException;
  }

  private interface Walk {
    void run(Visitor visitor) throws IOException;
  }

  private final MapKind kind;
  private final Walk walk;

  private Entries(MapKind kind, Walk walk) {
    this.kind = kind;
    this.walk = walk;
  }

  /** Returns a map's entries as they are. */
  public static Entries of(OrderedMap<byte[]> map) {
    return new Entries(
        MapKind.PLAIN,
        visitor -> {
          for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
            visitor.visit(cursor.key(), cursor.value());
          }
        });
  }

  /** Returns a collection's entries. The values of all kinds but a multimap are JSON. */
  public static Entries of(MapKind kind, Supplier<Stream<Map.Entry<byte[], byte[]>>> entries) {
    return new Entries(
        kind,
        visitor -> {
          for (Iterator<Map.Entry<byte[], byte[]>> all = entries.get().iterator();
              all.hasNext(); ) {
            Map.Entry<byte[], byte[]> entry = all.next();
            visitor.visit(entry.getKey(), entry.getValue());
          }
        });
  }

  MapKind kind() {
    return kind;
  }

  /** Visits all entries in order, and returns their number. */
  long forEach(Visitor visitor) throws IOException {
    long[] count = {0};
    walk.run(
        (key, value) -> {
          visitor.visit(key, value);
          count[0]++;
        });
    return count[0];
  }
}
