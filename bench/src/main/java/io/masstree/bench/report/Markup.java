package io.masstree.bench.report;

/** Keeps text, such as the name of a user's key file, from being read as markup. */
final class Markup {
  private Markup() {}

  /** Escapes for HTML and SVG. */
  static String html(String text) {
    return printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  static String markdown(String text) {
    return printable(text).replaceAll("[\\\\`*_\\[\\]<>|&]", "\\\\$0");
  }

  private static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
