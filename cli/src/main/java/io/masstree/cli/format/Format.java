package io.masstree.cli.format;

import java.util.Locale;

/** The formats that {@code load} reads. */
public enum Format {
  /** One key a line, with empty values. */
  LINES,
  /** Fields between tabs. */
  TSV,
  /** Fields between commas, semicolons or tabs, quoted as in RFC 4180. */
  CSV,
  /** One JSON object or array a line. */
  JSONL,
  /** What LMDB's {@code mdb_dump} writes. */
  MDB,
  /** What RocksDB's {@code ldb dump --hex} writes. */
  LDB;

  /** Returns the name as it is given to {@code --format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
