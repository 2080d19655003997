package io.masstree.persistence.log;

import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.DiskFile;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds the frames of one segment, to which a writer may be adding. */
final class SegmentReader {
  private static final int WINDOW_SIZE = 64 << 10;
  private static final byte[] NO_PAYLOAD = {};

  private final DiskFile file;
  private final SegmentId id;
  private final ByteBuffer window = ByteBuffer.allocate(WINDOW_SIZE).limit(0);
  private long windowStart;
  private long size;

  SegmentReader(DiskFile file, SegmentId id) {
    this.file = file;
    this.id = id;
    this.size = file.size();
  }

  /** Checks that the file is the segment that its name promises. */
  void verifyHeader() {
    SegmentId found = SegmentId.read(file);
    if (found.store() != id.store()) {
      throw damage(0, "this segment of the log belongs to another store");
    }
    if (found.number() != id.number()) {
      throw damage(0, "this is segment " + found.number() + " of the log, under another name");
    }
  }

  /** Forgets what was read, in case a writer has added to the file since. */
  void reread() {
    size = file.size();
    window.limit(0);
  }

  /** Returns the intact header at {@code offset}, or null. */
  @Nullable FrameHeader frameAt(long offset) {
    return load(offset, FrameHeader.HEADER_SIZE)
        ? FrameHeader.decode(id, offset, window, (int) (offset - windowStart))
        : null;
  }

  /** Returns the first intact header at or after {@code offset}, or null. */
  @Nullable FrameHeader findFrame(long offset) {
    for (long at = offset; load(at, FrameHeader.HEADER_SIZE); at++) {
      FrameHeader frame = FrameHeader.decode(id, at, window, (int) (at - windowStart));
      if (frame != null) {
        return frame;
      }
    }
    return null;
  }

  /** Returns whether a later seal says that the byte at {@code offset} had been synced. */
  boolean isSealed(long offset) {
    for (FrameHeader frame = findFrame(offset); frame != null; frame = findFrame(frame.end())) {
      if (frame.length() == FrameHeader.SEAL && frame.detail() > offset) {
        return true;
      }
    }
    return false;
  }

  /** Returns the payload of a frame, or null if it is cut short or fails its checksum. */
  byte @Nullable [] payload(FrameHeader frame) {
    if (frame.length() < 0) {
      return NO_PAYLOAD;
    }
    if (frame.end() > size) {
      return null;
    }
    long start = frame.offset() + FrameHeader.HEADER_SIZE;
    byte[] payload = new byte[frame.length()];
    if (payload.length <= WINDOW_SIZE && load(start, payload.length)) {
      window.get((int) (start - windowStart), payload);
    } else if (file.read(start, payload, 0, payload.length) < payload.length) {
      return null;
    }
    return Checksums.of(payload, 0, payload.length) == frame.payloadChecksum() ? payload : null;
  }

  StoreDamagedException damage(long offset, String description) {
    return new StoreDamagedException(file.path(), offset, description);
  }

  /** Brings {@code length} bytes into the window, and returns whether the file has them. */
  private boolean load(long offset, int length) {
    if (offset + length > size) {
      return false;
    }
    if (offset < windowStart || offset + length > windowStart + window.limit()) {
      windowStart = offset;
      window.limit(file.read(offset, window.array(), 0, WINDOW_SIZE));
    }
    return offset + length <= windowStart + window.limit();
  }
}
