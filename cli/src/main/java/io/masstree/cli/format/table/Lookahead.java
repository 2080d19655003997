package io.masstree.cli.format.table;

import io.masstree.cli.format.source.BadRowException;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Text;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table's rows, of which the first can be looked at before they are delivered. */
final class Lookahead {
  /** A row that was read ahead, or the refusal of one. */
  private record Held(@Nullable Row row, @Nullable BadRowException refusal) {}

  private final Rows rows;
  private final Row current = new Row();
  private final Deque<Held> held = new ArrayDeque<>();
  private final List<Cells> first = new ArrayList<>();
  private boolean ended;

  /** Reads ahead. Blank rows are skipped at once, as there may be any number above the table. */
  Lookahead(Source source, Rows rows) throws IOException {
    this.rows = rows;
    long bytes = 0;
    while (!ended && bytes < Text.SAMPLE_BYTES && held.size() < Cells.ROWS_SEEN) {
      try {
        ended = !rows.next(current);
        if (!ended && current.filledWidth() == 0 && !source.options().readsEscapes()) {
          source.skip();
        } else if (!ended) {
          bytes += current.length() + current.width();
          first.add(current.cells());
          // The row that ends the lookahead may be huge, and stays valid without a copy.
          held.add(new Held(bytes < Text.SAMPLE_BYTES ? current.copy() : current, null));
        }
      } catch (BadRowException refusal) {
        if (first.isEmpty()) {
          source.reject(refusal);
        } else {
          held.add(new Held(null, refusal));
          ended = !source.options().skipsBadRows();
        }
      }
    }
  }

  /** Returns the first rows that are neither blank nor bad. */
  List<Cells> first() {
    return first;
  }

  /** Returns the next row, which is valid until the next call, or null. */
  @Nullable Row next() throws IOException {
    Held next = held.poll();
    if (next == null) {
      return !ended && rows.next(current) ? current : null;
    } else if (next.refusal != null) {
      throw next.refusal;
    }
    return next.row;
  }
}
