package io.masstree.persistence.page;

import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;

/**
 * The numbers of a catalog that only grow.
 *
 * @param checkpoint grows by one whenever entries are saved, but not when they are only merged
 * @param bytesWritten all that has gone into data files since the store got format 2
 */
public record Counters(
    long checkpoint, long nextMapId, long nextStratumId, int nextFile, long bytesWritten) {
  static final Counters FIRST = new Counters(1, 1, 1, 1, 0);

  static Counters read(ByteReader in) {
    Counters counters =
        new Counters(
            positive(in), positive(in), positive(in), in.varint(), ByteReader.serial(in.varlong()));
    ByteReader.require(counters.nextFile > 0);
    return counters;
  }

  static long positive(ByteReader in) {
    long number = ByteReader.serial(in.varlong());
    ByteReader.require(number > 0);
    return number;
  }

  void write(ByteWriter out) {
    out.varint(checkpoint).varint(nextMapId).varint(nextStratumId);
    out.varint(nextFile).varint(bytesWritten);
  }
}
