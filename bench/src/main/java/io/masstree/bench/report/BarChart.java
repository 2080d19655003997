package io.masstree.bench.report;

import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.util.List;

/**
 * Panels of bars with error bars: a panel for each set of keys and metric, a bar for each variant.
 */
final class BarChart {
  private static final int COLUMNS = 4;
  private static final int MARGIN = 12;
  private static final int LINE = 18;
  private static final int BAR_HEIGHT = 12;
  private static final int PANEL_WIDTH = 190;
  private static final int LONGEST_BAR = 125;
  private static final int CHARACTER_WIDTH = 6;

  private final Svg svg = new Svg();
  private final Figures figures;
  private final boolean withJdk;
  private final boolean oneScale;
  private final int left;
  private int y = MARGIN;

  private BarChart(Figures figures, boolean oneScale) {
    this.oneScale = oneScale;
    this.figures = figures;
    this.withJdk = figures.jdks().size() > 1;
    int longest =
        figures.variants().stream().mapToInt(v -> v.label(withJdk).length()).max().orElse(0);
    this.left = 3 * MARGIN + longest * CHARACTER_WIDTH;
  }

  static String draw(String title, Figures figures, Topic.Layout layout) {
    return new BarChart(figures, layout == Topic.Layout.BARS_ON_ONE_SCALE).draw(title);
  }

  private String draw(String title) {
    String scales = oneScale ? "" : "; each panel has its own scale";
    svg.text(MARGIN, nextLine(), Svg.Style.LEFT, title + ". Shorter is better" + scales + ".");
    for (Keys keys : figures.distinct(Measurement::keys)) {
      y += MARGIN;
      svg.text(MARGIN, nextLine(), Svg.Style.HEADING, keys.label());
      List<String> metrics = figures.keys(keys).metrics();
      for (int first = 0; first < metrics.size(); first += COLUMNS) {
        drawRow(
            figures.keys(keys), metrics.subList(first, Math.min(first + COLUMNS, metrics.size())));
      }
    }
    return svg.finish(title, left + COLUMNS * PANEL_WIDTH + MARGIN, y + MARGIN);
  }

  private void drawRow(Figures row, List<String> metrics) {
    int headings = nextLine();
    for (String metric : metrics) {
      svg.text(
          left + metrics.indexOf(metric) * PANEL_WIDTH,
          headings,
          Svg.Style.LEFT,
          row.heading(metric));
    }
    for (Variant variant : row.where(m -> metrics.contains(m.metric())).variants()) {
      svg.text(left - MARGIN, nextLine(), Svg.Style.RIGHT, variant.label(withJdk));
      for (String metric : metrics) {
        double largest = (oneScale ? row : row.metric(metric)).highest();
        int x = left + metrics.indexOf(metric) * PANEL_WIDTH;
        row.metric(metric).variant(variant).all().forEach(bar -> drawBar(bar, x, largest));
      }
    }
    y += MARGIN / 2;
  }

  private void drawBar(Measurement bar, int x, double largest) {
    double scale = largest > 0 ? LONGEST_BAR / largest : 0;
    double top = y - BAR_HEIGHT + 2;
    double middle = top + BAR_HEIGHT / 2.0;
    Estimate figure = bar.estimate();
    svg.box(x, top, figure.median() * scale, BAR_HEIGHT, Palette.bar(bar.variant()));
    svg.line(x + figure.low() * scale, middle, x + figure.high() * scale, middle, Palette.TEXT);
    svg.text(x + figure.high() * scale + 4, y, Svg.Style.LEFT, Estimate.format(figure.median()));
  }

  private int nextLine() {
    y += LINE;
    return y;
  }
}
