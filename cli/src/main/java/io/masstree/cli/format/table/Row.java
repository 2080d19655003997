package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Limits;
import io.masstree.cli.text.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reusable row of a table: its fields in one array of UTF-8. */
public final class Row {
  /** Why a field cannot be taken as a key or, unless {@code keyOnly}, as a value. */
  private record Flaw(int column, boolean keyOnly, String problem) {}

  /** More of a field than this says no more about its shape, and no name is longer. */
  private static final int LONGEST_GLIMPSE = 2048;

  private final Span scratch = new Span();
  private final List<Flaw> flaws = new ArrayList<>(0);
  private long line;
  private long item;
  private byte[] bytes = {};
  private int length;
  private int[] bounds = new int[8];
  private int width;

  /** Starts a row whose fields are {@linkplain #put put}. */
  public void start(long line) {
    this.line = line;
    item = 0;
    length = 0;
    width = 0;
    flaws.clear();
  }

  /** Gives the row's number, for a row that shares its line with others. */
  public void setItem(long number) {
    item = number;
  }

  long item() {
    return item;
  }

  /** Sets a field after those so far, and leaves any between them empty. */
  public void put(int column, byte[] text) {
    if (length + text.length > bytes.length) {
      bytes = Arrays.copyOf(bytes, length + text.length + Math.min(length, Limits.KEY));
    }
    if (width < column) {
      bounds = 2 * column < bounds.length ? bounds : Arrays.copyOf(bounds, 4 * column);
      Arrays.fill(bounds, 2 * width, 2 * column, length);
      width = column;
    }
    System.arraycopy(text, 0, bytes, length, text.length);
    add(length, length + text.length);
    length += text.length;
  }

  /** Makes this a bad row if the column holds the keys. */
  public void unfitAsKey(int column, String problem) {
    flaws.add(new Flaw(column, true, problem));
  }

  /** Makes this a bad row if the column holds the keys or the values. */
  public void unfit(int column, String problem) {
    flaws.add(new Flaw(column, false, problem));
  }

  /** Returns the number of bytes in the row. */
  public int length() {
    return length;
  }

  public int width() {
    return width;
  }

  /** Starts a row whose fields are {@linkplain #add parts} of a reader's own text. */
  void startWithin(long line, Span text) {
    start(line);
    bytes = text.bytes;
    length = text.length();
  }

  void add(int from, int to) {
    if (2 * width == bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    bounds[2 * width] = from;
    bounds[2 * width + 1] = to;
    width++;
  }

  /** Returns the line in which the row starts. */
  long line() {
    return line;
  }

  /** Points {@code span} at a field, or at nothing if the row has no such field. */
  Span field(int index, Span span) {
    boolean present = index >= 0 && index < width;
    return present ? span.set(bytes, bounds[2 * index], bounds[2 * index + 1]) : span.clear();
  }

  /** Returns the width without the blank fields at the end: 0 for a blank row. */
  int filledWidth() {
    int filled = width;
    while (filled > 0 && field(filled - 1, scratch).isBlank()) {
      filled--;
    }
    return filled;
  }

  /** Returns why the columns give no entry, or null if they do. */
  @Nullable String flawIn(Layout layout) {
    for (int i = 0; i < flaws.size(); i++) {
      Flaw flaw = flaws.get(i);
      if (flaw.column == layout.key() || (flaw.column == layout.value() && !flaw.keyOnly)) {
        return flaw.problem;
      }
    }
    return null;
  }

  /** Returns the fields as text, with very long ones cut off. */
  Cells cells() {
    List<String> texts = new ArrayList<>(width);
    for (int i = 0; i < width; i++) {
      Span field = field(i, scratch);
      field.to = Math.min(field.to, field.from + LONGEST_GLIMPSE);
      texts.add(field.text());
    }
    return new Cells(line, texts);
  }

  Row copy() {
    Row copy = new Row();
    copy.start(line);
    copy.item = item;
    copy.bytes = new byte[length];
    for (int i = 0; i < width; i++) {
      copy.put(i, field(i, scratch).copy());
    }
    copy.length = length;
    copy.flaws.addAll(flaws);
    return copy;
  }
}
