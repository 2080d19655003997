package io.masstree.cli.format.xlsx;

/** Hears how far a workbook is unpacked, which begins only when all of its file is read. */
public interface UnpackListener {
  void unpacked(long bytes, long total);
}
