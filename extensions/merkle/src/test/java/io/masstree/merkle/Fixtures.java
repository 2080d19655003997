package io.masstree.merkle;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.persistence.Durability;
import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreOptions.Mode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Keys, values and stores for the tests. */
final class Fixtures {
  private Fixtures() {}

  static StoreOptions options(Mode mode) {
    return StoreOptions.builder().mode(mode).durability(Durability.BUFFERED).build();
  }

  static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  static byte[] key(int number) {
    return bytes("key " + number);
  }

  static byte[] value(int number) {
    return bytes("value " + number);
  }

  static List<byte[]> keys(int from, int to) {
    return IntStream.range(from, to).mapToObj(Fixtures::key).toList();
  }

  static NavigableMap<byte[], byte[]> model() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }

  /** Returns the first keys, each with the value of its number. */
  static NavigableMap<byte[], byte[]> numbered(int count) {
    NavigableMap<byte[], byte[]> entries = model();
    IntStream.range(0, count).forEach(number -> entries.put(key(number), value(number)));
    return entries;
  }

  static Changes puts(Map<byte[], byte[]> entries) {
    Changes changes = new Changes();
    entries.forEach(changes::put);
    return changes;
  }

  /** Returns each entry as its key and value in hexadecimal. */
  static List<String> lines(OrderedMap<byte[]> map) {
    List<String> lines = new ArrayList<>();
    for (Cursor<byte[]> cursor = map.cursor(); cursor.next(); ) {
      lines.add(line(cursor.key(), cursor.value()));
    }
    return lines;
  }

  static List<String> lines(Map<byte[], byte[]> map) {
    return map.entrySet().stream().map(entry -> line(entry.getKey(), entry.getValue())).toList();
  }

  private static String line(byte[] key, byte[] value) {
    return HexFormat.of().formatHex(key) + " " + HexFormat.of().formatHex(value);
  }
}
