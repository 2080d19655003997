package io.masstree.cli.progress;

import java.io.PrintStream;
import java.text.DecimalFormat;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * One line of a terminal that shows how far a command's present task is. Any thread may step it.
 */
public final class Progress implements AutoCloseable {
  /** The total of a task that has no known end. */
  public static final long UNKNOWN = -1;

  private static final int REDRAW_MILLIS = 200;
  private static final long NANOS_BETWEEN_MEASURES = TimeUnit.SECONDS.toNanos(1);
  private static final int COLUMNS_FOR_TIME_LEFT = 56;
  private static final int COLUMNS_FOR_SPEED = 72;

  /** A task that passes its estimate by more than this fraction has no known end. */
  private static final int LEEWAY = 4;

  private static final long KILO = 1000;
  private static final long MEGA = KILO * KILO;
  private static final String ERASE_LINE = "\r\033[K";

  private final @Nullable Line line;
  private volatile @Nullable ProgressBar bar;
  private long counted;

  /** Draws on {@code terminal}, or nowhere if there are no {@code columns} to ask for. */
  public Progress(PrintStream terminal, @Nullable IntSupplier columns) {
    this.line = columns == null ? null : new Line(terminal, columns);
  }

  /** Returns whether anybody sees the bar. */
  public boolean isShown() {
    return line != null;
  }

  /** Starts a task that is measured in bytes. */
  public void startBytes(String task, long total) {
    boolean small = total >= 0 && total < 10 * MEGA;
    start(task, total, small ? "kB" : "MB", small ? KILO : MEGA);
  }

  public void startRows(String task, long total) {
    start(task, total, "k", KILO);
  }

  /** Adds to what is done, of a total that is only an estimate. */
  public synchronized void stepBy(long amount) {
    ProgressBar current = bar;
    if (current == null) {
      return;
    }
    counted += amount;
    if (counted > current.getMax() + current.getMax() / LEEWAY) {
      current.maxHint(UNKNOWN);
    }
    current.stepTo(current.isIndefinite() ? counted : Math.min(counted, current.getMax()));
  }

  public void stepTo(long done) {
    ProgressBar current = bar;
    if (current != null) {
      current.stepTo(done);
    }
  }

  /** Erases the bar, so that a summary or an error starts on a clean line. */
  @Override
  public void close() {
    endTask();
    if (line != null) {
      line.erase();
    }
  }

  private void start(String task, long total, String unit, long unitSize) {
    if (line == null) {
      return;
    }
    endTask();
    ProgressBarBuilder builder =
        new ProgressBarBuilder()
            .setTaskName(task)
            .setInitialMax(total)
            .setUnit(unit, unitSize)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(REDRAW_MILLIS)
            .continuousUpdate()
            .setConsumer(line);
    if (line.getMaxRenderedLength() >= COLUMNS_FOR_SPEED) {
      builder.showSpeed(new DecimalFormat("0"));
    } else if (line.getMaxRenderedLength() < COLUMNS_FOR_TIME_LEFT) {
      builder.hideEta();
    }
    bar = builder.build();
  }

  private void endTask() {
    ProgressBar ended = bar;
    bar = null;
    if (ended != null) {
      ended.close();
    }
  }

  /** The library's own consumer would load native code to ask for the terminal's width. */
  private static final class Line implements ProgressBarConsumer {
    private final PrintStream terminal;
    private final IntSupplier columns;
    private int width;
    private long measured;
    private boolean erased;

    Line(PrintStream terminal, IntSupplier columns) {
      this.terminal = terminal;
      this.columns = columns;
    }

    /** Follows a window that is resized. A character in the last column would wrap the line. */
    @Override
    public synchronized int getMaxRenderedLength() {
      if (width == 0 || System.nanoTime() - measured > NANOS_BETWEEN_MEASURES) {
        width = columns.getAsInt();
        measured = System.nanoTime();
      }
      return width - 1;
    }

    @Override
    public synchronized void accept(String rendered) {
      if (!erased) {
        terminal.print(ERASE_LINE + rendered);
        terminal.flush();
      }
    }

    synchronized void erase() {
      accept("");
      erased = true;
    }

    /** The next task's bar takes the same line. */
    @Override
    public void close() {}
  }
}
