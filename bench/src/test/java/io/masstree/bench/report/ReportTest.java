package io.masstree.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Keys URLS = new Keys("URLs", 2_405_323);

  @TempDir Path directory;

  @Test
  void aRatioStandsBesideItsTargetWithAColumnForEachJdk() throws IOException {
    String tables =
        tables(
            get(URLS, "Masstree", 17, 100.0, 80.0, 125.0),
            get(URLS, "TreeMap", 17, 300.0),
            get(URLS, "Masstree", 25, 100.0),
            get(URLS, "TreeMap", 25, 150.0, 230.0));

    assertThat(tables)
        .contains("| Target | JDK 17 | JDK 25 |")
        .contains("| random get | ≥ 2 | 3 (2.4–3.75), met | **1.9 (1.5–2.3), narrowly missed** |");
  }

  @Test
  void otherKeysOrSizesAreNotJudged() throws IOException {
    for (Keys keys : List.of(new Keys("URLs", 200_000), new Keys("generated URLs", URLS.size()))) {
      assertThat(tables(get(keys, "Masstree", 17, 100.0), get(keys, "TreeMap", 17, 300.0)))
          .contains("| random get |  | 3 |");
    }
  }

  @Test
  void theBestPeerIsKnownOnlyWhenAllHaveRun() throws IOException {
    Measurement ours = get(URLS, "Masstree", 17, 100.0);
    Measurement tree = get(URLS, "TreeMap", 17, 300.0);
    Measurement list = get(URLS, "ConcurrentSkipListMap", 17, 500.0);
    Measurement store = get(URLS, "MVStore", 17, 400.0);

    assertThat(tables(ours, tree, list, store)).doesNotContain("best of all");
    assertThat(tables(ours, tree, list, store, get(URLS, "InMemoryTrie", 17, 50.0)))
        .contains("best of all four peers | ≥ 1 | **0.5, missed** |");
  }

  @Test
  void theDoublingRatioIsThePowerThatTotalTimeGrowsWith() throws IOException {
    assertThat(tables(sortedPut(1_000_000, 10), sortedPut(2_000_000, 10), sortedPut(4_000_000, 20)))
        .contains("| ≤ 1.05 | **1.5, missed** |")
        .contains("| 2,000,000 dense longs | Masstree |  |  | 1 |  |")
        .contains("| 4,000,000 dense longs | Masstree |  |  | 2 |  |");
  }

  @Test
  void aLaterRunReplacesOnlyWhatItMeasuresAgain() throws IOException {
    Measurement kept = get(URLS, "TreeMap", 17, 300.0);
    Measurement newer = get(URLS, "Masstree", 17, 90.0);
    tables(get(URLS, "Masstree", 17, 100.0), kept);

    Results merged = Results.readFrom(directory).with(new Results(List.of(), List.of(newer)));

    assertThat(merged.measurements()).containsExactly(newer, kept);
  }

  @Test
  void theNameOfAKeyFileStaysText() throws Exception {
    String tables = tables(get(new Keys("<script>&|.txt", 5_000), "Masstree", 17, 1.0));

    assertThat(tables).contains("\\<script\\>\\&\\|.txt");
    assertThat(directory.resolve(Report.PAGE))
        .content()
        .doesNotContain("<script")
        .contains("&lt;script&gt;&amp;");
    assertThat(
            DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(directory.resolve("chart.svg").toFile())
                .getDocumentElement()
                .getTextContent())
        .contains("<script>&|.txt");
  }

  private String tables(Measurement... measurements) throws IOException {
    Report.write(new Results(List.of("A test"), List.of(measurements)), directory);
    return Files.readString(directory.resolve("tables.md"));
  }

  private static Measurement get(Keys keys, String structure, int jdk, Double... samples) {
    Variant variant = new Variant(structure, 1, true, jdk);
    return new Measurement(Topic.MAPS, keys, variant, Metrics.RANDOM_GET, "ns", List.of(samples));
  }

  private static Measurement sortedPut(int size, double nanos) {
    Variant variant = new Variant("Masstree", 1, true, 17);
    return new Measurement(
        Topic.DOUBLING,
        new Keys("dense longs", size),
        variant,
        Metrics.SORTED_PUT,
        "ns",
        List.of(nanos));
  }
}
