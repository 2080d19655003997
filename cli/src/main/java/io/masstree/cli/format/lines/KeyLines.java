package io.masstree.cli.format.lines;

import io.masstree.cli.format.source.InputOptions;
import io.masstree.cli.format.source.Limits;
import io.masstree.cli.format.source.LineReader;
import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.format.table.Header;
import io.masstree.cli.format.table.StrayKeys;
import io.masstree.cli.text.Escapes;
import io.masstree.cli.text.Span;
import java.io.IOException;

/** Reads one key a line. */
public final class KeyLines {
  private final Source source;
  private final LineReader lines;
  private final Span value = new Span();
  private final Tally spacesOnly;
  private final Tally tabbed;
  private final Tally escaped;
  private final Tally joined;
  private final Tally quoted;
  private final StrayKeys strays;
  private boolean headerAhead;

  private KeyLines(Source source) {
    this.source = source;
    this.lines = new LineReader(source, Limits.row(1), this::checkStart);
    this.spacesOnly = source.tally("had only white space, and counted as blank");
    this.tabbed = source.tally("had a tab, which was kept in the key (--format tsv splits there)");
    this.escaped = source.tallyEscapes();
    this.joined = source.tally("had a byte-order mark within the key, and may be two lines joined");
    this.quoted = source.tally("began with a quote, which was kept (--quotes reads it as quoting)");
    this.strays = new StrayKeys(source, source.firstLines());
    this.headerAhead = Boolean.TRUE.equals(source.options().header()) || showsHeader();
  }

  public static void read(Source source) throws IOException {
    source.readRows(new KeyLines(source)::readLine);
  }

  /** With {@code --format lines}, every line is a key. */
  private boolean showsHeader() {
    InputOptions options = source.options();
    return options.format() == null
        && options.mayGuessHeader()
        && Header.topsList(source.firstLines());
  }

  private boolean readLine() throws IOException {
    if (!lines.next()) {
      return false;
    }
    Span key = lines.line();
    if (key.isEmpty()) {
      source.skip();
    } else if (key.isBlank() && !source.options().readsEscapes()) {
      spacesOnly.add(lines.number());
      source.skip();
    } else if (headerAhead) {
      headerAhead = false;
      Header.note(source, lines.number());
      source.skip();
    } else {
      if (!lines.isPlain()) {
        inspect(lines.text());
      }
      if (key.bytes[key.from] == '"') {
        quoted.add(lines.number());
      }
      source.emitText(lines.number(), key, value);
      strays.check(lines.number(), key);
    }
    return true;
  }

  private void inspect(Span key) {
    if (key.contains('\t')) {
      tabbed.add(lines.number());
    }
    if (!source.options().readsEscapes() && Escapes.hasEscapes(key)) {
      escaped.add(lines.number());
    }
    if (key.contains((byte) 0xEF) && key.text().contains("\uFEFF")) {
      joined.add(lines.number());
    }
  }

  private void checkStart(long line, Span start) {
    if (source.exceedsKeyLimit(start.length())) {
      throw source.badRow(line, Limits.keyTooLong());
    }
  }
}
