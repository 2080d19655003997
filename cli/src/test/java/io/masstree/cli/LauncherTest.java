package io.masstree.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Tests bin/masstree in a checkout of its own, with scripts that stand in for Maven and Java. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  @TempDir Path directory;
  private Path checkout;
  private Path source;
  private Path jar;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = directory.toRealPath().resolve("my checkout");
    jar = checkout.resolve("cli/target/masstree.jar");
    Path bin = Files.createDirectories(checkout.resolve("bin"));
    for (String script : List.of("masstree", "launcher.sh")) {
      Files.copy(Path.of("../bin", script), bin.resolve(script), COPY_ATTRIBUTES);
    }
    source =
        Files.createFile(
            Files.createDirectories(checkout.resolve("cursor/src/main")).resolve("A.java"));
    Files.createSymbolicLink(directory.resolve("link"), Path.of("my checkout/bin/masstree"));
    tool("java", "printf '%s\\n' \"$@\" \"locale $LC_ALL\"; cat");
    tool(
        "mvn",
        "echo noise; cat; echo \"$*\" >>builds; mkdir -p cli/target; touch cli/target/masstree.jar");
  }

  @Test
  void buildsOnceAndKeepsTheBuildOffStandardInputAndOutput() throws Exception {
    Cli.Result first = launch("echo input | ./link count");
    Cli.Result second = launch("echo input | ./link count");

    assertThat(first.succeeds().out())
        .isEqualTo(second.out())
        .doesNotContain("noise")
        .endsWith("input\n");
    assertThat(second.err()).isEmpty();
    assertThat(builds()).singleElement().asString().contains("-pl cli -am");
  }

  @Test
  void buildsAgainAfterASourceChanged() throws Exception {
    launch("./link count").succeeds();
    Files.setLastModifiedTime(
        jar, FileTime.fromMillis(Files.getLastModifiedTime(source).toMillis() - 5_000));

    launch("./link count").succeeds();

    assertThat(builds()).hasSize(2);
  }

  @Test
  void passesOptionsAndArgumentsUnchangedInAUtf8Locale() throws Exception {
    Cli.Result result = launch("LC_ALL=C JAVA_OPTS='-Xmx1g *' ./link put 'a b' '' '*'").succeeds();

    assertThat(result.lines())
        .endsWith("-Xmx1g", "*", "-jar", jar.toString(), "put", "a b", "", "*", "locale C.UTF-8");
  }

  @Test
  void aFailedBuildIsShownOnStandardError() throws Exception {
    tool("mvn", "echo cannot compile; exit 1");

    Cli.Result result = launch("./link count");

    assertThat(result.exit()).isEqualTo(3);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("cannot compile", "the build failed");
  }

  @Test
  void aMissingJavaIsNamed() throws Exception {
    launch("JAVA_HOME=nowhere ./link count").fails(3, "nowhere/bin/java");
  }

  private Cli.Result launch(String line) throws Exception {
    return ChildProcess.program("bash", "-c", line)
        .in(directory)
        .with("JAVA_HOME", directory.resolve("tools"))
        .with("PATH", directory.resolve("tools/bin") + ":" + System.getenv("PATH"))
        .run();
  }

  private List<String> builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds"));
  }

  private void tool(String name, String script) throws IOException {
    Path file = Files.createDirectories(directory.resolve("tools/bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + script + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }
}
