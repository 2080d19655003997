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
    boolean trim = source.options().trim;
    boolean headerAhead = Boolean.TRUE.equals(source.options().header);
    long tabbed = 0;
    while (lines.next()) {
      Span key = lines.text();
      if (trim) {
        key.trim();
      }
      if (key.isEmpty()) {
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
    source.note(tabbed, "had a tab, which was kept in the key (--format tsv splits there)");
  }
}
