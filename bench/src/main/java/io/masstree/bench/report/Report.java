package io.masstree.bench.report;

import io.masstree.bench.disk.DiskStructure;
import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.Order;
import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes results as JSON, as one self-contained page, as Markdown tables and as one chart. */
public final class Report {
  /** The name of the page's file. */
  public static final String PAGE = "report.html";

  private static final String ERROR_BARS =
      "A figure is the median over its JVMs, with their range in brackets. For a time per"
          + " operation, a JVM counts with its fastest pass. A ratio is taken between JVMs that"
          + " ran in the same round. A dagger (†) marks a figure from fewer than five"
          + " JVMs; that of one JVM has the range of its passes. \"Narrowly\" means that the range"
          + " reaches across the target. Targets are shown only for the keys and sizes at which"
          + " they are stated.";

  private static final int MOST_COLUMNS = 10;

  private static final List<String> HEADLINE_ORDERS =
      List.of(
          Metrics.get(Order.RANDOM),
          Metrics.put(Order.RANDOM),
          Metrics.put(Order.ASCENDING),
          Metrics.put(Order.RUNS_16));

  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Masstree benchmarks</title>
      <style>
      body { font: 15px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff;
        max-width: 1060px; margin: 2em auto; padding: 0 1em }
      h2 { border-bottom: 1px solid #d0d7de; margin-top: 2em }
      svg { max-width: 100%; height: auto }
      summary { cursor: pointer }
      .table { overflow-x: auto }
      table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
      th, td { padding: 3px 10px; border-bottom: 1px solid #eaeef2; text-align: right }
      .label { text-align: left }
      .missed { color: #b42318; font-weight: bold }
      </style></head><body>
      <h1>Masstree benchmarks</h1>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);
  private final StringBuilder markdown = new StringBuilder();

  private Report() {}

  /** Writes the files, and returns the page's. */
  public static Path write(Results results, Path directory) throws IOException {
    results.writeTo(directory);
    Figures figures = new Figures(results.measurements());
    Report report = new Report();
    results.environments().forEach(environment -> report.paragraph(environment + "."));
    report.paragraph(ERROR_BARS);
    Figures headline = headline(figures);
    if (!headline.isEmpty()) {
      String chart =
          BarChart.draw("One thread, JDK " + headline.jdks().get(0), headline, Topic.Layout.BARS);
      Files.writeString(directory.resolve("chart.svg"), chart);
      report.html.append(chart);
    }
    report.targets(figures);
    for (Topic topic : Topic.values()) {
      report.section(topic, figures.topic(topic));
    }
    Files.writeString(directory.resolve("tables.md"), report.markdown);
    return Files.writeString(directory.resolve(PAGE), report.html.append("</body></html>\n"));
  }

  /** Returns four operations on one thread, on the oldest JDK: of the orders, if they have run. */
  private static Figures headline(Figures figures) {
    Figures plain =
        figures.where(
            m -> m.variant().plain() && !DiskStructure.isRelease(m.variant().structure()));
    Figures main = plain.topic(Topic.ORDERS).where(m -> HEADLINE_ORDERS.contains(m.metric()));
    if (main.isEmpty()) {
      main = plain.topic(Topic.MAPS).where(m -> MemoryTargets.OPERATIONS.contains(m.metric()));
    }
    return main.isEmpty() ? main : main.jdk(main.jdks().get(0));
  }

  private void targets(Figures figures) {
    List<Table> tables = Targets.tables(figures);
    if (!tables.isEmpty()) {
      heading(2, "Ratios and targets");
      tables.forEach(this::table);
    }
  }

  private void section(Topic topic, Figures figures) {
    if (figures.isEmpty()) {
      return;
    }
    heading(2, topic.title());
    paragraph(topic.note());
    if (topic.layout() == Topic.Layout.LIST) {
      rows(listOf(figures));
      return;
    }
    boolean lines = topic.layout() == Topic.Layout.LINES;
    html.append(
        lines
            ? LineChart.draw(topic.title(), figures)
            : BarChart.draw(topic.title(), figures, topic.layout()));
    html.append("<details><summary>Figures</summary>\n");
    rows(
        figures.metrics().size() > MOST_COLUMNS
            ? figuresTable(figures).transposed()
            : figuresTable(figures));
    html.append("</details>\n");
    if (topic == Topic.DOUBLING) {
      table(Doubling.table(figures));
    }
  }

  private static Table listOf(Figures figures) {
    boolean withJdk = figures.jdks().size() > 1;
    List<List<String>> rows = new ArrayList<>();
    for (Measurement m : figures.all()) {
      rows.add(
          List.of(
              m.keys().label(),
              m.variant().label(withJdk),
              figures.heading(m.metric()),
              m.estimate().toString()));
    }
    return new Table("Figures", 3, List.of("Keys", "Structure", "Measure", "Figure"), rows);
  }

  private static Table figuresTable(Figures figures) {
    List<String> header = new ArrayList<>(List.of("Keys", "Structure"));
    List<String> metrics = figures.metrics();
    metrics.forEach(metric -> header.add(figures.heading(metric)));
    List<List<String>> rows = new ArrayList<>();
    for (Keys keys : figures.distinct(Measurement::keys)) {
      for (Variant variant : figures.keys(keys).variants()) {
        Figures cells = figures.keys(keys).variant(variant);
        List<String> row =
            new ArrayList<>(List.of(keys.label(), variant.label(figures.jdks().size() > 1)));
        metrics.forEach(
            metric -> row.add(cells.metric(metric).best().map(Estimate::toString).orElse("")));
        rows.add(row);
      }
    }
    return new Table("Figures", 2, header, rows);
  }

  private void table(Table table) {
    heading(3, table.title());
    rows(table);
  }

  private void rows(Table table) {
    html.append(table.html());
    markdown.append(table.markdown()).append('\n');
  }

  private void heading(int level, String text) {
    html.append("<h%d>%s</h%1$d>\n".formatted(level, Markup.html(text)));
    markdown.append("#".repeat(level)).append(' ').append(Markup.markdown(text)).append("\n\n");
  }

  private void paragraph(String text) {
    html.append("<p>").append(Markup.html(text)).append("</p>\n");
    markdown.append(Markup.markdown(text)).append("\n\n");
  }
}
