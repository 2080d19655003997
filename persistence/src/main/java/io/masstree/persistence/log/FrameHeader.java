package io.masstree.persistence.log;

import io.masstree.persistence.io.Checksums;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The header of a frame, which is the unit that recovery takes or leaves.
 *
 * <p>Its checksum also covers the store's id and the frame's place, so bytes that were copied from
 * elsewhere, such as a log stored as a value, never pass for a frame.
 *
 * @param offset where the frame starts in its segment
 * @param length the length of the payload, or {@link #SEAL}, or {@link #END}
 * @param detail for a seal, the offset up to which the segment had been synced; else the number of
 *     the newest checkpoint when the frame was written
 * @param payloadChecksum the CRC32C of the payload
 */
record FrameHeader(long offset, int length, long detail, int payloadChecksum) {
  static final int HEADER_SIZE = 20;

  /** Marks a frame that bears witness to a finished sync. */
  static final int SEAL = -1;

  /** Marks the last frame of a segment that has a successor. */
  static final int END = -2;

  private static final int MAX_LENGTH = (1 << 30) + (1 << 20);
  private static final int DETAIL_AT = 4;
  private static final int PAYLOAD_CHECKSUM_AT = 12;
  private static final int CHECKSUM_AT = 16;

  /** Returns the header at {@code at} in {@code bytes}, or null if there is no intact one. */
  static @Nullable FrameHeader decode(SegmentId segment, long offset, ByteBuffer bytes, int at) {
    int length = bytes.getInt(at);
    if (length == 0 || length < END || length > MAX_LENGTH) {
      return null;
    }
    long detail = bytes.getLong(at + DETAIL_AT);
    FrameHeader frame =
        new FrameHeader(offset, length, detail, bytes.getInt(at + PAYLOAD_CHECKSUM_AT));
    return frame.checksum(segment) == bytes.getInt(at + CHECKSUM_AT) ? frame : null;
  }

  private int checksum(SegmentId segment) {
    ByteBuffer covered = ByteBuffer.allocate(3 * Long.BYTES + CHECKSUM_AT);
    covered.putLong(segment.store()).putLong(segment.number()).putLong(offset);
    covered.putInt(length).putLong(detail).putInt(payloadChecksum);
    return Checksums.of(covered.array(), 0, covered.capacity());
  }

  /** Writes this header to the start of {@code target}. */
  void encode(SegmentId segment, byte[] target) {
    ByteBuffer out = ByteBuffer.wrap(target);
    out.putInt(length).putLong(detail).putInt(payloadChecksum).putInt(checksum(segment));
  }

  /** Returns the offset of the next frame. */
  long end() {
    return offset + HEADER_SIZE + Math.max(0, length);
  }
}
