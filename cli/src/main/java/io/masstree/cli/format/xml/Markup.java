package io.masstree.cli.format.xml;

import java.util.List;
import java.util.regex.Pattern;

/** Recognises XML and HTML, which would otherwise load as keys such as {@code </url>}. */
public final class Markup {
  private static final Pattern PROLOG =
      Pattern.compile("(?i)<(\\?xml|!doctype |!--|html[ >]|urlset|sitemapindex)");
  private static final Pattern TAG =
      Pattern.compile("<[A-Za-z_][\\w.-]*+(:[A-Za-z_][\\w.-]*+)?(/?>|\\s|$)");
  private static final Pattern EVIDENCE = Pattern.compile("</[A-Za-z_][\\w.:-]*+>|/>|\\sxmlns[:=]");
  private static final Pattern HTML = Pattern.compile("(?i)<(!doctype )?html[ >]");

  private Markup() {}

  /** Returns whether a file's first lines, of which there is one at least, are markup. */
  public static boolean recognises(List<String> lines, String extension) {
    String first = lines.get(0).strip();
    if (!first.startsWith("<")) {
      return false;
    } else if (PROLOG.matcher(first).lookingAt() || extension.matches("xml|x?html?|xls")) {
      return true;
    }
    long tagged =
        lines.stream()
            .map(String::strip)
            .filter(line -> line.startsWith("<") || line.endsWith(">"))
            .count();
    return TAG.matcher(first).lookingAt()
        && 2 * tagged > lines.size()
        && lines.stream().anyMatch(EVIDENCE.asPredicate());
  }

  /** Returns whether a file starts as a web page does, which is seldom well-formed XML. */
  static boolean isHtml(List<String> lines) {
    return lines.stream().limit(3).anyMatch(HTML.asPredicate());
  }
}
