package io.masstree.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bench.report.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchTest {
  private final StringWriter progress = new StringWriter();

  @TempDir Path directory;

  @Test
  void aUsersKeysGoThroughAForkIntoTheReport() throws IOException {
    Path keys =
        Files.write(
            directory.resolve("mine.txt"),
            IntStream.range(0, 1_500).mapToObj(i -> "key" + i).toList());

    int exit =
        run(
            "smoke",
            "--keys=" + keys,
            "--groups=main",
            "--structures=masstree",
            "--passes=2",
            "--out=" + directory);

    assertThat(exit).as("%s", progress).isZero();
    assertThat(Results.readFrom(directory).measurements())
        .hasSize(8)
        .allSatisfy(
            figure ->
                assertThat(figure.jvms())
                    .singleElement()
                    .matches(
                        passes ->
                            passes.size() == 2 && passes.stream().allMatch(Double::isFinite)));
    assertThat(directory.resolve("report.html"))
        .content()
        .contains("<svg", "1,500 keys of mine.txt");
  }

  @Test
  @Tag("long")
  void peersTakeTurnsAndEachJvmAddsToTheirFigures() throws IOException {
    int exit =
        run(
            "smoke",
            "--experiments=everyday-numbers",
            "--size=1000",
            "--jvms=2",
            "--out=" + directory);

    assertThat(exit).as("%s", progress).isZero();
    assertThat(progress.toString().lines().filter(line -> line.startsWith("[JVM")))
        .map(line -> line.contains(": Masstree on"))
        .containsExactly(false, true, true, false);
    assertThat(Results.readFrom(directory).measurements())
        .isNotEmpty()
        .allSatisfy(figure -> assertThat(figure.jvms()).hasSize(2));
    assertThat(directory.resolve("tables.md")).content().contains("| firstKey |");
  }

  @Test
  @Tag("long")
  void aRepeatedRunReplacesAFigureUnlessItIsToAdd() throws IOException {
    for (String add : List.of("--add=false", "--add=false", "--add")) {
      int exit =
          run("smoke", "--groups=strings", "--structures=masstree", add, "--out=" + directory);
      assertThat(exit).as("%s", progress).isZero();
    }

    assertThat(Results.readFrom(directory).measurements())
        .isNotEmpty()
        .allSatisfy(figure -> assertThat(figure.jvms()).hasSize(2));
  }

  @Test
  @Tag("long")
  void oneExperimentBeyondMemoryRunsByItselfAtAChosenSize() throws IOException {
    int exit =
        run("smoke", "--experiments=large-set,forks-300", "--size=2000", "--out=" + directory);

    assertThat(exit).as("%s", progress).isZero();
    assertThat(directory.resolve("tables.md"))
        .content()
        .contains("| 2,000 computed entries | seek and 100 steps |", "| files over data |")
        .doesNotContain("longest put", "release");
  }

  @Test
  void theReleaseIsMeasuredOnlyFromABuiltCheckout() {
    assertThat(run("--structures=Masstree-release")).isEqualTo(2);
    assertThat(run("--release=" + directory)).isEqualTo(2);

    assertThat(progress.toString()).contains("Masstree-release needs --release", "masstree.jar");
  }

  @Test
  void wrongUsageIsExplainedBeforeAnythingRuns() {
    assertThat(run("--keys=no-such-file")).isEqualTo(2);
    assertThat(run("--structures=HashMap")).isEqualTo(2);
    assertThat(run("--jvm=" + directory)).isEqualTo(2);

    assertThat(progress.toString())
        .contains("no-such-file: no such file", "HashMap is not among", "--jvm")
        .hasLineCount(3);
  }

  private int run(String... args) {
    return Bench.run(new PrintWriter(progress), args);
  }
}
