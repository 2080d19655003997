package io.masstree.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.partitioningBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the examples of docs/server.md. */
class ServePageTest {
  private static final Path PAGE = Path.of("../docs/server.md");
  private static final String PROMPT = "> ";

  @TempDir Path directory;

  @Tag("tools")
  @Test
  void redisCliShowsWhatThePageDoes() throws Exception {
    Map<Boolean, String> typed = linesThatStart(PROMPT, "console");
    Files.writeString(directory.resolve("typed"), typed.get(true).replace(PROMPT, ""));

    try (ServeProcess server = new ServeProcess(directory.resolve("pages"))) {
      String client = "redis-cli -h 127.0.0.1 -p " + server.port + " --no-raw <typed";

      assertThat(ChildProcess.shell(client).in(directory).run().succeeds().out())
          .isEqualTo(typed.get(false));
    }
  }

  @Test
  void theJavaExampleRunsAndEnds() throws Exception {
    Map<Boolean, String> imports = linesThatStart("import ", "java");
    String program =
        "%s class Example { public static void main(String[] args) { %s } }"
            .formatted(imports.get(true), imports.get(false));
    Path source = Files.writeString(directory.resolve("Example.java"), program);

    assertThat(ChildProcess.sourceFile(source).in(directory).run().succeeds().out())
        .startsWith("Listening on /127.0.0.1:");
  }

  @Test
  void everyOptionIsOnThePage() throws IOException {
    String help = Cli.run("serve", "--help").succeeds().out();

    assertThat(Files.readString(PAGE))
        .contains(
            Pattern.compile("--(?!help)[a-z-]+")
                .matcher(help)
                .results()
                .map(option -> option.group())
                .toList());
  }

  /** Splits the page's block in that language into the lines with the prefix, and the others. */
  private static Map<Boolean, String> linesThatStart(String prefix, String language)
      throws IOException {
    Matcher block =
        Pattern.compile("(?s)```" + language + "\\R(.*?)```").matcher(Files.readString(PAGE));
    assertThat(block.find()).as("the page has a block of %s", language).isTrue();
    return block
        .group(1)
        .lines()
        .collect(partitioningBy(line -> line.startsWith(prefix), joining("\n", "", "\n")));
  }
}
