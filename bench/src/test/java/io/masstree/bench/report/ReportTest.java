package io.masstree.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bench.jmh.Metrics;
import io.masstree.bench.keys.Order;
import io.masstree.bench.report.Measurement.Keys;
import io.masstree.bench.report.Measurement.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
            get(URLS, "TreeMap", 17, 400.0),
            get(URLS, "Masstree", 25, 100.0),
            get(URLS, "TreeMap", 25, 250.0, 370.0));

    assertThat(tables)
        .contains("| Target | JDK 17 | JDK 25 |")
        .contains(
            "| random get | ≥ 3.3 | 4 (3.2–5) †, narrowly met | **3.1 (2.5–3.7) †, narrowly missed** |");
  }

  @Test
  void aRatioIsTheMedianOverRoundsOfJvmsThatTookTurns() throws IOException {
    Keys urls = new Keys("URLs", 1_200_000);
    Keys words = new Keys("words", 663_473);
    String metric = Metrics.put(Order.RUNS_16);

    assertThat(
            tables(
                inJvms(Topic.ORDERS, urls, "Masstree", metric, 100, 200, 100, 100, 100),
                inJvms(Topic.ORDERS, urls, "TreeMap", metric, 250, 500, 210, 300, 260),
                inJvms(Topic.ORDERS, words, "Masstree", metric, 100, 100),
                inJvms(Topic.ORDERS, words, "TreeMap", metric, 200, 200)))
        .contains("| put, 16 runs | ≥ 2 / ≥ 2.5 | 2.5 (2.1–3), met | **2 †, missed** |");
  }

  @Test
  void aJvmCountsWithTheMedianOfItsPassesButAStallWithTheWorst() throws IOException {
    Measurement stalls =
        new Measurement(
            Topic.STALLS,
            new Keys("URLs", 1_000_000),
            new Variant("Masstree", 1, true, 17),
            Metrics.LONGEST_PUT,
            "ms",
            List.of(List.of(10.0, 500.0, 20.0), List.of(40.0)));

    assertThat(tables(stalls)).contains("| 30 (20–40) † |", "| **500 †, missed** |");
  }

  @Test
  void aJvmCountsWithItsFastestPassForTheTimeOfAnOperation() throws IOException {
    Measurement puts =
        new Measurement(
            Topic.ORDERS,
            new Keys("URLs", 1_200_000),
            new Variant("Masstree", 1, true, 17),
            Metrics.put(Order.ASCENDING),
            "ns",
            List.of(List.of(170.0, 100.0, 180.0), List.of(120.0, 190.0, 200.0)));

    assertThat(tables(puts)).contains("| 110 (100–120) † |");
  }

  @Test
  void otherKeysOrSizesAreNotJudged() throws IOException {
    for (Keys keys : List.of(new Keys("URLs", 200_000), new Keys("generated URLs", URLS.size()))) {
      assertThat(tables(get(keys, "Masstree", 17, 100.0), get(keys, "TreeMap", 17, 300.0)))
          .contains("| random get |  | 3 † |");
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
        .contains("best of all four peers | ≥ 1 | **0.5 †, missed** |");
  }

  @Test
  void theDoublingRatioIsThePowerThatTotalTimeGrowsWith() throws IOException {
    assertThat(tables(sortedPut(1_000_000, 10), sortedPut(2_000_000, 10), sortedPut(4_000_000, 20)))
        .contains("| ≤ 1.05 | **1.5, missed** |")
        .contains("| 2,000,000 dense longs | Masstree |  |  | 1 |  |")
        .contains("| 4,000,000 dense longs | Masstree |  |  | 2 |  |");
  }

  @Test
  void aPutBeyondMemoryIsJudgedByRocksDbsBlindWriteAndBytesByTheSize() throws IOException {
    Keys large = new Keys("computed entries", 10_000_000);
    Keys huge = new Keys("computed entries", 50_000_000);

    assertThat(
            tables(
                figure(Topic.LARGE, large, "RocksDB", Metrics.RANDOM_SET, 300),
                figure(Topic.LARGE, large, "Masstree-paged", Metrics.RANDOM_SET, 150),
                figure(Topic.LARGE, large, "Masstree-paged", Metrics.RANDOM_PUT, 400),
                figure(Topic.LARGE, large, "Masstree-paged", Metrics.WRITTEN, 5),
                figure(Topic.LARGE, huge, "Masstree-paged", Metrics.WRITTEN, 5)))
        .contains("| random set | ≥ 1.5 | 2, met |", "| random put | ≥ 1 | **0.75, missed** |")
        .contains("| ≤ 4 | **5, missed** |", "| ≤ 5.5 | 5, met |");
  }

  @Test
  void theReleasesFiguresNeverPassForThisBuilds() throws IOException {
    assertThat(
            tables(
                figure(Topic.LOAD, URLS, "Masstree", Metrics.LOAD_SHUFFLED, 300),
                figure(Topic.LOAD, URLS, "Masstree-release", Metrics.LOAD_SHUFFLED, 200),
                figure(Topic.LOAD, URLS, "Masstree", Metrics.LOAD_SORTED, 100),
                figure(Topic.SPACE, URLS, "Masstree", Metrics.COMPACTED, 99),
                figure(Topic.SPACE, URLS, "Masstree-release", Metrics.COMPACTED, 77)))
        .contains("| ≤ 1.3 | **1.5, missed** |", "over sorted load | ≥ 2 | 3, met |")
        .contains("| ≤ 95 | **99, missed** |");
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
    return new Measurement(
        Topic.MAPS, keys, variant, Metrics.RANDOM_GET, "ns", List.of(List.of(samples)));
  }

  private static Measurement figure(
      Topic topic, Keys keys, String structure, String metric, double value) {
    return inJvms(topic, keys, structure, metric, value, value, value, value, value);
  }

  private static Measurement inJvms(
      Topic topic, Keys keys, String structure, String metric, double... values) {
    List<List<Double>> jvms = Arrays.stream(values).mapToObj(List::of).toList();
    return new Measurement(topic, keys, new Variant(structure, 1, true, 17), metric, "", jvms);
  }

  private static Measurement sortedPut(int size, double nanos) {
    return figure(
        Topic.DOUBLING, new Keys("dense longs", size), "Masstree", Metrics.SORTED_PUT, nanos);
  }
}
