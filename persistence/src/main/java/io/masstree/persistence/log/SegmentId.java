package io.masstree.persistence.log;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.Preamble;
import java.nio.ByteBuffer;

/**
 * What the header of a segment says.
 *
 * @param store the id of the store that the segment belongs to
 * @param number the segment's place in the log, from 1
 */
record SegmentId(long store, long number) {
  static final int HEADER_SIZE = Preamble.SIZE + 2 * Long.BYTES + Integer.BYTES;

  private static final int CHECKSUM_AT = HEADER_SIZE - Integer.BYTES;

  static SegmentId read(DiskFile file) {
    byte[] header = new byte[HEADER_SIZE];
    file.readFully(0, header, 0, HEADER_SIZE);
    Preamble.LOG.verify(file.path(), header);
    ByteBuffer in = ByteBuffer.wrap(header).position(Preamble.SIZE);
    if (in.getInt(CHECKSUM_AT) != Checksums.of(header, 0, CHECKSUM_AT)) {
      throw new StoreDamagedException(file.path(), 0, "the checksum of the header is wrong");
    }
    return new SegmentId(in.getLong(), in.getLong());
  }

  byte[] header() {
    ByteBuffer out = ByteBuffer.allocate(HEADER_SIZE);
    out.put(Preamble.LOG.bytes()).putLong(store).putLong(number);
    return out.putInt(Checksums.of(out.array(), 0, CHECKSUM_AT)).array();
  }
}
