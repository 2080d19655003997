package io.masstree.cli.format;

import java.io.IOException;

/** Reads one key a line. */
final class KeyLines {
  private KeyLines() {}

  static void read(Source source) throws IOException {
    LineReader lines =
        new LineReader(
            source,
            source.stream(),
            Limits.row(1),
            (line, start) -> source.checkKeyStart(line, start.length()));
    Span value = new Span();
    boolean headerAhead = Boolean.TRUE.equals(source.options().header);
    long tabbed = 0;
    long spacesOnly = 0;
    while (lines.next()) {
      Span key = lines.text();
      if (key.isBlank()) {
        spacesOnly += key.isEmpty() ? 0 : 1;
        source.skip();
      } else if (headerAhead) {
        headerAhead = false;
        source.note("took line " + lines.number() + " as the header");
        source.skip();
      } else {
        tabbed += lines.hasTab() ? 1 : 0;
        source.emitText(lines.number(), key, value);
      }
    }
    source.note(spacesOnly, "had only white space, and counted as blank");
    source.note(tabbed, "had a tab, which was kept in the key (--format tsv splits there)");
  }
}
