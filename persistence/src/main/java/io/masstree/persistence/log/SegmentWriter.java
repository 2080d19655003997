package io.masstree.persistence.log;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.io.Checksums;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import io.masstree.persistence.io.OwnedDisk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Appends frames to one segment. Only {@link #sync} may run beside the other methods. */
final class SegmentWriter implements AutoCloseable {
  private static final int MAX_ZEROES = 1 << 20;
  private static final int BLOCK_SIZE = 4 << 10;
  private static final byte[] ZEROES = new byte[64 << 10];

  private final DiskFile file;
  private final SegmentId id;
  private final byte[] marker = new byte[FrameHeader.HEADER_SIZE];
  private long end;
  private long zeroedEnd;
  private long sealedEnd;
  private boolean ended;

  /** Whether an error may have left part of a frame of this writer's own past the end. */
  private boolean tailIsDirty;

  private long lastWriteAt = System.nanoTime();

  // Guarded by this.
  private long syncedEnd;
  private @Nullable StoreException syncFailure;

  SegmentWriter(LogFiles files, long number, long end) {
    this.id = files.id(number);
    this.file = files.disk().open(files.path(number), Disk.Mode.WRITE);
    this.end = end;
  }

  long number() {
    return id.number();
  }

  long end() {
    return end;
  }

  /** Cuts off a torn tail, whose later frames might otherwise line up with new ones. */
  void cutTail() {
    file.truncate(end);
  }

  void append(Records records, long checkpoint) {
    int checksum = Checksums.of(records.frame(), FrameHeader.HEADER_SIZE, records.length());
    write(new FrameHeader(end, records.length(), checkpoint, checksum), records.frame());
  }

  void appendEnd(long checkpoint) {
    if (!ended) {
      write(new FrameHeader(end, FrameHeader.END, checkpoint, 0), marker);
      ended = true;
    }
  }

  /** Records that the bytes before {@code synced} are on the disk. */
  void seal(long synced) {
    if (synced > sealedEnd) {
      boolean coversAll = synced == end;
      write(new FrameHeader(end, FrameHeader.SEAL, synced, 0), marker);
      sealedEnd = coversAll ? end : synced;
    }
  }

  /** Returns whether any frame but a seal has been written since the last sync began. */
  boolean needsSync() {
    return sealedEnd < end;
  }

  private void write(FrameHeader frame, byte[] bytes) {
    frame.encode(id, bytes);
    long next = frame.end();
    long now = System.nanoTime();
    if (now - lastWriteAt >= OwnedDisk.LEASE_NANOS) {
      requireNoOtherWriter();
    }
    lastWriteAt = now;
    tailIsDirty = true;
    file.write(end, bytes, 0, (int) (next - end), now);
    tailIsDirty = false;
    end = next;
  }

  /** Looks for the frames of a writer that came and went while this one's locks were lost. */
  void requireNoOtherWriter() {
    if (!tailIsDirty) {
      byte[] tail = new byte[FrameHeader.HEADER_SIZE];
      file.read(end, tail, 0, tail.length);
      if (!Arrays.equals(tail, 0, tail.length, ZEROES, 0, tail.length)) {
        throw new StoreException("another writer has added to " + file.path());
      }
    }
  }

  /**
   * Keeps zeroes ahead of the frames, because a sync is faster when the file need not grow. Their
   * amount follows the segment's length, so that a short-lived writer writes few.
   */
  void zeroAhead() {
    if (end + FrameHeader.HEADER_SIZE > zeroedEnd) {
      long target = (end + Math.min(end, MAX_ZEROES) + BLOCK_SIZE) & -BLOCK_SIZE;
      for (long at = end; at < target; at += ZEROES.length) {
        file.write(at, ZEROES, 0, (int) Math.min(ZEROES.length, target - at));
      }
      zeroedEnd = target;
    }
  }

  /**
   * Makes the bytes before {@code offset} durable. Syncs take turns and a failure sticks, because
   * the operating system reports a lost write to one caller only.
   */
  synchronized void sync(long offset) {
    if (syncFailure != null) {
      throw syncFailure;
    }
    if (offset > syncedEnd) {
      try {
        file.sync();
      } catch (StoreException e) {
        syncFailure = e;
        throw e;
      }
      syncedEnd = offset;
    }
  }

  @Override
  public synchronized void close() {
    file.close();
  }
}
