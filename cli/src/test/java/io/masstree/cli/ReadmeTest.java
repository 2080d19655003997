package io.masstree.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @TempDir Path directory;

  @Test
  void theFirstJavaExampleCompilesAndRuns() throws Exception {
    Matcher block =
        Pattern.compile("(?s)```java\\R(.*?)```")
            .matcher(Files.readString(Path.of("../README.md")));
    assertThat(block.find()).as("the README has a Java example").isTrue();
    Map<Boolean, String> parts =
        block
            .group(1)
            .lines()
            .collect(partitioningBy(line -> line.startsWith("import "), joining("\n")));
    String program =
        "%s\nclass Example { public static void main(String[] args) throws Exception {\n%s\n} }"
            .formatted(parts.get(true), parts.get(false));
    Path source = Files.writeString(directory.resolve("Example.java"), program);

    Cli.Result result = ChildProcess.sourceFile(source).in(directory).run();

    assertThat(result.succeeds().err()).isEmpty();
  }

  @Test
  void theExampleFileLoadsWithoutOptions() throws Exception {
    Path example = Path.of("../examples/urls.txt");
    List<String> urls = Files.readAllLines(example);

    Cli.run("load", directory, example).succeeds();

    assertThat(Cli.run("scan", directory, "--keys-only").succeeds().lines())
        .isEqualTo(urls.stream().sorted().toList());
  }
}
