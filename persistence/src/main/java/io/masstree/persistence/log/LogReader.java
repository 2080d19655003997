package io.masstree.persistence.log;

import io.masstree.persistence.Damage;
import io.masstree.persistence.StoreDamagedException;
import io.masstree.persistence.io.Disk;
import io.masstree.persistence.io.DiskFile;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Replays the log, without changing it.
 *
 * <p>The log ends at the first place without an intact frame, unless something later proves that
 * the place had been synced: a seal, or a successor that is not empty. Then it is damage.
 */
public final class LogReader implements AutoCloseable {
  /** A stray file with a high number leaves a gap of any length. */
  private static final int MAX_MISSING_NAMED = 100;

  private final LogFiles files;
  private final Records.Visitor visitor;
  private final long checkpoint;

  /** Where damage is collected, or null to throw at the first. */
  private final @Nullable List<Damage> faults;

  private final NavigableMap<Long, DiskFile> segments = new TreeMap<>();
  private long segment;
  private long offset;
  private long commitBytes;
  private boolean overtaken;

  private LogReader(
      LogFiles files, Records.Visitor visitor, long checkpoint, @Nullable List<Damage> faults) {
    this.files = files;
    this.visitor = visitor;
    this.checkpoint = checkpoint;
    this.faults = faults;
  }

  /**
   * Replays the commits from {@code start} on. It stops at a frame written after a checkpoint newer
   * than {@code checkpoint}, since that frame may build on a fork or a load that is not in the log.
   *
   * @throws StoreDamagedException if a part that had been synced is missing or wrong
   */
  public static LogEnd replay(
      LogFiles files, LogEnd start, long checkpoint, Records.Visitor visitor) {
    try (LogReader reader = new LogReader(files, visitor, checkpoint, null)) {
      return reader.read(start);
    }
  }

  /**
   * Replays every intact frame from segment {@code first} on, and adds the damage between to {@code
   * faults} as it meets it. That includes the first frame written after a checkpoint newer than
   * {@code checkpoint}.
   */
  public static void salvage(
      LogFiles files, long first, long checkpoint, Records.Visitor visitor, List<Damage> faults) {
    try (LogReader reader = new LogReader(files, visitor, checkpoint, faults)) {
      reader.read(LogEnd.startOf(first));
    }
  }

  /** Returns the store's id as the first segment with an intact header gives it. */
  public static OptionalLong findStoreId(LogFiles files) {
    for (long number : files.numbers()) {
      try (DiskFile file = files.disk().open(files.path(number), Disk.Mode.READ)) {
        return OptionalLong.of(SegmentId.read(file).store());
      } catch (StoreDamagedException ignored) {
        // The salvage reports it.
      }
    }
    return OptionalLong.empty();
  }

  private LogEnd read(LogEnd start) {
    segment = start.segment();
    offset = start.offset();
    commitBytes = start.commitBytes();
    // An open file outlives its deletion by a writer's next checkpoint.
    for (long number : files.numbers()) {
      if (number >= segment) {
        segments.put(number, files.disk().open(files.path(number), Disk.Mode.READ));
      }
    }
    while (readSegment()) {
      segment++;
      offset = SegmentId.HEADER_SIZE;
      if (segments.ceilingKey(segment) == null && hasAppeared(segment)) {
        break;
      }
    }
    return new LogEnd(segment, offset, commitBytes, overtaken);
  }

  /** Returns whether a writer has reached {@code number} since this reader listed the files. */
  private boolean hasAppeared(long number) {
    List<Long> numbers = files.numbers();
    return !numbers.isEmpty() && numbers.get(numbers.size() - 1) >= number;
  }

  /** Returns whether the log goes on after this segment. */
  private boolean readSegment() {
    DiskFile file = segments.get(segment);
    if (file == null) {
      return skipMissingSegments();
    }
    SegmentReader reader = new SegmentReader(file, files.id(segment));
    try {
      reader.verifyHeader();
    } catch (StoreDamagedException e) {
      report(e);
    }
    return readFrames(reader);
  }

  /** Reports the segments that are missing from here on, and returns whether one follows them. */
  private boolean skipMissingSegments() {
    report(files.missing(segment));
    Long next = segments.higherKey(segment);
    if (next == null) {
      return false;
    }
    for (int i = 1; i < MAX_MISSING_NAMED && segment + i < next; i++) {
      report(files.missing(segment + i));
    }
    segment = next - 1;
    return true;
  }

  private boolean readFrames(SegmentReader reader) {
    long provenSynced = -1;
    while (true) {
      FrameHeader frame = reader.frameAt(offset);
      byte[] payload = frame == null ? null : reader.payload(frame);
      if (frame != null && payload != null) {
        if (frame.length() == FrameHeader.END) {
          return true;
        }
        if (!take(reader, frame, payload)) {
          return false;
        }
      } else if (provenSynced == offset) {
        report(reader.damage(offset, "a frame that had been synced is not intact"));
        FrameHeader next = reader.findFrame(offset + 1);
        if (next == null) {
          return hasUsedSuccessor();
        }
        offset = next.offset();
      } else if (hasUsedSuccessor() || reader.isSealed(offset)) {
        // A writer may have finished the frame between the first look and the proof.
        provenSynced = offset;
        reader.reread();
      } else {
        return false;
      }
    }
  }

  /** Replays a frame and steps past it, unless it is too new. */
  private boolean take(SegmentReader reader, FrameHeader frame, byte[] payload) {
    if (frame.length() != FrameHeader.SEAL) {
      if (frame.detail() > checkpoint && !overtaken) {
        overtaken = true;
        if (faults == null) {
          return false;
        }
        report(files.newerThanPages(new LogEnd(segment, offset, commitBytes, true)));
      }
      String fault = Records.visit(payload, visitor);
      if (fault != null) {
        report(reader.damage(offset, fault));
      }
      commitBytes += frame.end() - offset;
    }
    offset = frame.end();
    return true;
  }

  private boolean hasUsedSuccessor() {
    for (DiskFile later : segments.tailMap(segment, false).values()) {
      if (later.size() > SegmentId.HEADER_SIZE) {
        return true;
      }
    }
    return false;
  }

  private void report(StoreDamagedException damage) {
    if (faults == null) {
      throw damage;
    }
    faults.add(damage.damage());
  }

  @Override
  public void close() {
    for (DiskFile file : segments.values()) {
      file.close();
    }
  }
}
