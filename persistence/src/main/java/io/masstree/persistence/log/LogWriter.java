package io.masstree.persistence.log;

import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;

/**
 * The growing end of the log. The caller's commit lock guards every method, except where one says
 * otherwise. After the disk has failed, only {@link #close} may be called. After an error of the
 * JVM a method may be repeated, and writes the same bytes to the same place, if no draft has been
 * accepted since.
 */
public final class LogWriter implements AutoCloseable {
  private static final int FRAME_TARGET = 256 << 10;

  /** The log as it was at one instant, to be synced while commits go on. */
  public static final class Mark {
    private final SegmentWriter segment;
    private final long offset;
    private final boolean needsSync;

    private Mark(SegmentWriter segment) {
      this.segment = segment;
      this.offset = segment.end();
      this.needsSync = segment.needsSync();
    }

    /** Makes the log durable up to this mark. Needs no lock. */
    public void sync() {
      if (needsSync) {
        segment.sync(offset);
      }
    }
  }

  private final LogFiles files;
  private final Records records = new Records();
  private SegmentWriter segment;
  private long checkpoint;
  private long commitBytes;

  private LogWriter(LogFiles files, LogEnd end, long checkpoint) {
    this.files = files;
    this.segment = new SegmentWriter(files, end.segment(), end.offset());
    this.checkpoint = checkpoint;
    this.commitBytes = end.commitBytes();
  }

  /**
   * Goes on with a log that was replayed from segment {@code first} to {@code end}. All of it is
   * synced first: its writer may have been killed, and new commits will build on it.
   */
  public static LogWriter resume(LogFiles files, long first, LogEnd end, long checkpoint) {
    files.retain(first, end.segment());
    for (long number = first; number < end.segment(); number++) {
      try (DiskFile earlier = files.disk().open(files.path(number), Disk.Mode.WRITE)) {
        earlier.sync();
      }
    }
    LogWriter log = new LogWriter(files, end, checkpoint);
    try {
      log.segment.cutTail();
      log.segment.sync(end.offset());
      log.segment.seal(end.commitBytes() > 0 ? end.offset() : 0);
      return log;
    } catch (RuntimeException | Error e) {
      log.close();
      throw e;
    }
  }

  /** Starts a draft, in place of any that was not accepted, and returns where to add records. */
  public Records draft() {
    records.discardDraft();
    return records;
  }

  /** Adds the draft, which holds whole commits only, to the log. */
  public void acceptDraft() {
    records.acceptDraft();
  }

  /** Returns a copy of the key of the draft's last record. */
  public byte[] lastDraftedKey() {
    return records.lastKey();
  }

  /** Returns whether it is time to {@link #flush} before the next draft. */
  public boolean hasFullFrame() {
    return records.length() >= FRAME_TARGET;
  }

  /** Hands every commit to the operating system. */
  public void flush() {
    int length = records.length();
    if (length > 0) {
      segment.append(records, checkpoint);
      commitBytes += FrameHeader.HEADER_SIZE + length;
      records.clear();
    }
  }

  /** Makes every commit durable. */
  public void sync() {
    flush();
    segment.zeroAhead();
    segment.sync(segment.end());
    segment.seal(segment.end());
  }

  /** Flushes, and returns the mark to sync and then to {@link #seal}. */
  public Mark mark() {
    flush();
    records.shrink();
    return new Mark(segment);
  }

  /** Records that {@code mark} has been synced, so that damage before it is no torn tail. */
  public void seal(Mark mark) {
    if (mark.needsSync && mark.segment == segment) {
      segment.seal(mark.offset);
    }
  }

  /** Returns whether every commit is known to be durable. */
  public boolean isSynced() {
    return records.length() == 0 && !segment.needsSync();
  }

  /** Ends this segment durably, and goes on in segment {@code next}, which must exist. */
  public void rotate(long next) {
    if (segment.number() < next) {
      flush();
      segment.appendEnd(checkpoint);
      segment.sync(segment.end());
      segment.close();
      segment = new SegmentWriter(files, next, SegmentId.HEADER_SIZE);
      commitBytes = 0;
    }
    records.shrink();
    segment.seal(segment.end());
  }

  /** Throws if somebody else has appended to the segment. */
  public void requireNoOtherWriter() {
    segment.requireNoOtherWriter();
  }

  /** Notes the newest checkpoint, before any commit can build on it. */
  public void follow(long newestCheckpoint) {
    checkpoint = newestCheckpoint;
  }

  /** Returns the number of the segment being written. */
  public long segment() {
    return segment.number();
  }

  /** Returns the length of the commits since the last rotation, with those that were replayed. */
  public long commitBytes() {
    return commitBytes + records.length();
  }

  /** Closes the file, and writes nothing. */
  @Override
  public void close() {
    segment.close();
  }
}
