package io.masstree.cli;

import io.masstree.cli.progress.Progress;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** The progress of {@code load}: the bytes read, those of a workbook unpacked, the rows merged. */
final class LoadProgress implements AutoCloseable {
  private enum Task {
    READING,
    UNPACKING,
    MERGING
  }

  private final Progress progress;
  private final long totalBytes;
  private @Nullable Task task;
  private long bytesRead;
  private long rowsToMerge;

  /** Starts the bar; {@code totalBytes} may be {@link Progress#UNKNOWN}. */
  LoadProgress(Streams streams, long totalBytes) {
    this.progress = streams.progress();
    this.totalBytes = totalBytes;
    read(0);
  }

  /** Returns a stream that moves the bar as it is read. */
  InputStream watch(InputStream file) {
    return new FilterInputStream(file) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        if (count > 0) {
          LoadProgress.this.read(count);
        }
        return count;
      }
    };
  }

  void unpacked(long bytes, long total) {
    if (begins(Task.UNPACKING)) {
      progress.startBytes("Unpacking", total);
    }
    progress.stepTo(bytes);
  }

  void expectRows(long rows) {
    rowsToMerge = rows;
  }

  void merged(long rows) {
    if (begins(Task.MERGING)) {
      progress.startRows("Merging", rowsToMerge);
    }
    progress.stepTo(rows);
  }

  @Override
  public void close() {
    progress.close();
  }

  private void read(int count) {
    if (begins(Task.READING)) {
      progress.startBytes("Reading", totalBytes);
    }
    bytesRead += count;
    progress.stepTo(bytesRead);
  }

  private boolean begins(Task next) {
    boolean begins = task != next;
    task = next;
    return begins;
  }
}
