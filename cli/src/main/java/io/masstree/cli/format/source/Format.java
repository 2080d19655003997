package io.masstree.cli.format.source;

import java.util.EnumSet;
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
  /** JSON arrays of keys, pairs or objects, in any layout. */
  JSON,
  /** A sheet of an Excel workbook. */
  XLSX,
  /** A web archive's index, with fields between spaces. */
  CDX,
  /** A web archive's index, with a JSON object after the key and the time. */
  CDXJ,
  /** A sitemap, or an index of sitemaps. */
  SITEMAP,
  /** What LMDB's {@code mdb_dump} writes. */
  MDB,
  /** What RocksDB's {@code ldb dump --hex} writes. */
  LDB,
  /** What RocksDB's {@code ldb scan} writes. */
  LDB_SCAN;

  boolean hasColumns() {
    return EnumSet.of(TSV, CSV, JSONL, JSON, XLSX, SITEMAP).contains(this);
  }

  boolean mayHaveHeader() {
    return EnumSet.of(LINES, TSV, CSV, JSON, XLSX).contains(this);
  }

  boolean isDump() {
    return EnumSet.of(MDB, LDB, LDB_SCAN).contains(this);
  }

  /** Returns the name as it is given to {@code --format}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
