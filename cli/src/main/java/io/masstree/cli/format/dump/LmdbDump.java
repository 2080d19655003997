package io.masstree.cli.format.dump;

import static io.masstree.cli.format.dump.Dump.print;
import static io.masstree.cli.format.dump.Dump.printHex;

import io.masstree.collections.MapKind;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Writes what {@code mdb_load} reads. A multimap is a {@code dupsort} database. */
final class LmdbDump {
  private static final int LONGEST_KEY = 511;
  private static final int ENTRY_OVERHEAD = 32;
  private static final long MAP_UNIT = 16 << 20;

  /** Pages may be half empty, and a large value takes whole pages. The map is sparse. */
  private static final int SLACK = 6;

  private long bytes;
  private long unfitKeys;
  private long unfitValues;

  /** Writes all the entries, and returns warnings for the user. */
  List<String> write(Entries entries, OutputStream out) throws IOException {
    boolean dupsort = entries.kind() == MapKind.MULTIMAP;
    entries.forEach(this::measure);
    long mapSize = (bytes * SLACK / MAP_UNIT + 2) * MAP_UNIT;
    print(out, "VERSION=3\nformat=bytevalue\ntype=btree\nmapsize=" + mapSize + "\n");
    print(out, dupsort ? "dupsort=1\nHEADER=END\n" : "HEADER=END\n");
    entries.forEach(
        (key, value) -> {
          printHex(out, " ", key, HexFormat.of());
          printHex(out, "\n ", value, HexFormat.of());
          out.write('\n');
        });
    print(out, "DATA=END\n");
    List<String> warnings = new ArrayList<>();
    warn(warnings, "keys", unfitKeys);
    warn(warnings, "dupsort values", dupsort ? unfitValues : 0);
    return warnings;
  }

  private void measure(byte[] key, byte[] value) {
    bytes += ENTRY_OVERHEAD + key.length + value.length;
    unfitKeys += fitsAsKey(key) ? 0 : 1;
    unfitValues += fitsAsKey(value) ? 0 : 1;
  }

  /**
   * The values of a {@code dupsort} key are keys too. LMDB may drop an empty one, and say nothing.
   */
  private static boolean fitsAsKey(byte[] field) {
    return field.length > 0 && field.length <= LONGEST_KEY;
  }

  private static void warn(List<String> warnings, String fields, long unfit) {
    if (unfit > 0) {
      warnings.add(
          "mdb_load takes only %s of 1 to %s bytes; %s outside that: %s"
              .formatted(fields, LONGEST_KEY, fields, unfit));
    }
  }
}
