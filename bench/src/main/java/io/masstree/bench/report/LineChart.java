package io.masstree.bench.report;

import java.util.Comparator;
import java.util.List;

/**
 * Time per operation against the number of keys: a panel for each operation, a line per variant.
 */
final class LineChart {
  private static final int MARGIN = 12;
  private static final int LINE = 18;
  private static final int AXIS_WIDTH = 44;
  private static final int PLOT_WIDTH = 170;
  private static final int PLOT_HEIGHT = 140;
  private static final int PANEL_WIDTH = AXIS_WIDTH + PLOT_WIDTH + 2 * MARGIN;
  private static final int TOP = MARGIN + 2 * LINE;
  private static final int BOTTOM = TOP + PLOT_HEIGHT;
  private static final int DOT = 5;

  private final Svg svg = new Svg();
  private final Figures figures;
  private final List<Integer> sizes;
  private final List<String> lines;

  private LineChart(Figures figures) {
    this.figures = figures;
    this.sizes = figures.distinct(m -> m.keys().size()).stream().sorted().toList();
    this.lines = figures.distinct(this::lineOf);
  }

  static String draw(String title, Figures figures) {
    return new LineChart(figures).draw(title);
  }

  private String draw(String title) {
    List<String> metrics =
        figures.metrics().stream().filter(MemoryTargets.OPERATIONS::contains).toList();
    for (String metric : metrics) {
      int left = MARGIN + AXIS_WIDTH + metrics.indexOf(metric) * PANEL_WIDTH;
      svg.text(left, MARGIN + LINE, Svg.Style.HEADING, figures.heading(metric));
      drawPanel(figures.metric(metric), left);
    }
    int y = BOTTOM + 2 * LINE;
    for (String line : lines) {
      y += LINE;
      svg.box(MARGIN, y - DOT - 1, LINE, DOT, Palette.line(lines.indexOf(line)));
      svg.text(2 * MARGIN + LINE, y, Svg.Style.LEFT, line);
    }
    return svg.finish(title, metrics.size() * PANEL_WIDTH + 2 * MARGIN, y + MARGIN);
  }

  private void drawPanel(Figures panel, int left) {
    double largest = panel.highest();
    for (double level : new double[] {0, largest / 2, largest}) {
      svg.line(left, yOf(level, largest), left + PLOT_WIDTH, yOf(level, largest), Palette.RULE);
      svg.text(left - DOT, yOf(level, largest) + 4, Svg.Style.RIGHT, Estimate.format(level));
    }
    for (int size : sizes) {
      svg.text(xOf(size, left), BOTTOM + LINE, Svg.Style.CENTRE, Estimate.format(size / 1e6));
    }
    svg.text(left + PLOT_WIDTH / 2.0, BOTTOM + 2 * LINE, Svg.Style.CENTRE, "million keys");
    for (String line : lines) {
      List<Measurement> points =
          panel.where(m -> lineOf(m).equals(line)).all().stream()
              .sorted(Comparator.comparingInt(m -> m.keys().size()))
              .toList();
      drawLine(points, Palette.line(lines.indexOf(line)), left, largest);
    }
  }

  private void drawLine(List<Measurement> points, String colour, int left, double largest) {
    for (int i = 0; i < points.size(); i++) {
      Measurement last = points.get(Math.max(0, i - 1));
      Estimate figure = points.get(i).estimate();
      double x = xOf(points.get(i).keys().size(), left);
      double y = yOf(figure.median(), largest);
      svg.line(xOf(last.keys().size(), left), yOf(last.estimate().median(), largest), x, y, colour);
      svg.line(x, yOf(figure.low(), largest), x, yOf(figure.high(), largest), colour);
      svg.box(x - DOT / 2.0, y - DOT / 2.0, DOT, DOT, colour);
    }
  }

  private String lineOf(Measurement m) {
    return m.variant().label(figures.jdks().size() > 1) + " on " + m.keys().title();
  }

  private double xOf(int size, int left) {
    return left + PLOT_WIDTH * (sizes.indexOf(size) + 0.5) / sizes.size();
  }

  private static double yOf(double value, double largest) {
    return BOTTOM - PLOT_HEIGHT * value / largest;
  }
}
