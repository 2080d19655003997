package io.masstree.cli.format.table;

import io.masstree.cli.format.source.Source;
import io.masstree.cli.format.source.Tally;
import io.masstree.cli.text.Shape;
import io.masstree.cli.text.Span;
import java.util.List;

/** Counts the keys that are no URL in a list of URLs: totals, remarks, or a second header. */
public final class StrayKeys {
  private final boolean amongUrls;
  private final Tally strays;

  /** Watches the keys of a file whose first ones are these. */
  public StrayKeys(Source source, List<String> firstKeys) {
    long urls = firstKeys.stream().filter(key -> Shape.isUrl(key.strip())).count();
    this.amongUrls = 2 * urls > firstKeys.size();
    this.strays = source.tally("had a key that is no URL, unlike most, and counted all the same");
  }

  /** Looks at a key that was delivered. */
  public void check(long line, Span key) {
    boolean usual = key.holds(key.from, 'h') && key.holds(key.from + 3, 'p');
    if (amongUrls && !usual && !key.isEmpty() && Shape.of(key.text()) != Shape.ADDRESS) {
      strays.add(line);
    }
  }
}
