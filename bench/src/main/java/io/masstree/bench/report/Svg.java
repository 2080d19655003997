package io.masstree.bench.report;

import java.util.Locale;

/** An SVG drawing with its own background, so that it reads on a light page and on a dark one. */
final class Svg {
  /** How a text sits at its position. */
  enum Style {
    LEFT(""),
    RIGHT(" text-anchor=\"end\""),
    CENTRE(" text-anchor=\"middle\""),
    HEADING(" font-weight=\"bold\"");

    private final String attributes;

    Style(String attributes) {
      this.attributes = attributes;
    }
  }

  private final StringBuilder body = new StringBuilder();

  void text(double x, double y, Style style, String text) {
    add("<text x=\"%.1f\" y=\"%.1f\"%s>%s</text>", x, y, style.attributes, Markup.html(text));
  }

  void box(double x, double y, double width, double height, String colour) {
    add(
        "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"/>",
        x, y, Math.max(0, width), height, colour);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add(
        "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"1.5\"/>",
        x1, y1, x2, y2, colour);
  }

  String finish(String title, int width, int height) {
    return String.format(
        Locale.ROOT,
        """
        <svg xmlns="http://www.w3.org/2000/svg" role="img" width="%2$d" height="%3$d" \
        viewBox="0 0 %2$d %3$d" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="%4$s">
        <title>%1$s</title>
        <rect width="%2$d" height="%3$d" fill="#fff"/>
        %5$s</svg>
        """,
        Markup.html(title),
        width,
        height,
        Palette.TEXT,
        body);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not worth a dependency.
  private void add(String element, Object... values) {
    body.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
