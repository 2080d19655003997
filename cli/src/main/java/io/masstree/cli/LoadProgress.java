package io.masstree.cli;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.DecimalFormat;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** The progress bar of {@code load}: the bytes read, then the rows merged. Only on a terminal. */
final class LoadProgress implements AutoCloseable {
  private static final int WIDTH = 79;
  private static final int REDRAW_MILLIS = 200;
  private static final long KILO = 1000;
  private static final long MEGA = KILO * KILO;
  private static final String ERASE_LINE = "\r\033[K";

  private final Streams streams;
  private @Nullable ProgressBar bar;
  private long rowsToMerge;
  private boolean merging;
  private boolean closed;

  /** Starts the bar; {@code totalBytes} is negative if it is unknown. */
  LoadProgress(Streams streams, long totalBytes) {
    this.streams = streams;
    boolean small = totalBytes >= 0 && totalBytes < 10 * MEGA;
    show("Reading", totalBytes, small ? "kB" : "MB", small ? KILO : MEGA);
  }

  /** Returns a stream that moves the bar as it is read. */
  InputStream watch(InputStream file) {
    ProgressBar reading = bar;
    if (reading == null) {
      return file;
    }
    return new FilterInputStream(file) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        reading.stepBy(Math.max(count, 0));
        return count;
      }
    };
  }

  void expectRows(long rows) {
    rowsToMerge = rows;
  }

  void merged(long rows) {
    if (!merging) {
      merging = true;
      show("Merging", rowsToMerge, "k", KILO);
    }
    if (bar != null) {
      bar.stepTo(rows);
    }
  }

  /** Erases the bar, so that the summary or an error starts on a clean line. */
  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      erase();
    }
  }

  private void show(String task, long total, String unit, long unitSize) {
    if (!streams.errIsTerminal()) {
      return;
    }
    if (bar != null) {
      bar.close();
    }
    // The library's own consumer would load native code to ask for the terminal's width.
    bar =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setUnit(unit, unitSize)
            .showSpeed(new DecimalFormat("0"))
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(REDRAW_MILLIS)
            .continuousUpdate()
            .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
            .build();
  }

  private synchronized void draw(String line) {
    if (!closed) {
      streams.err().print(ERASE_LINE + line);
      streams.err().flush();
    }
  }

  private synchronized void erase() {
    draw("");
    closed = true;
  }
}
