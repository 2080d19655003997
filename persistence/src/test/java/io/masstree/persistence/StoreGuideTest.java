package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the examples of a page on the store as one program, each in a directory of its own. */
class StoreGuideTest {
  private static final String PROGRAM =
      """
      import io.masstree.*;
      import io.masstree.persistence.*;
      import java.nio.file.*;
      import java.util.concurrent.*;

      class Examples {
        static byte[] bytes(String text) { return KeyCodec.utf8().encode(text); }
        static String text(byte[] bytes) { return KeyCodec.utf8().decode(bytes); }

        public static void main(String[] args) throws Exception {
          Path directory;
          %s
        }
      }
      """;
  private static final String EXAMPLE =
      "directory = Files.createTempDirectory(Path.of(args[0]), null); {%n%s}%n";

  @ParameterizedTest
  @ValueSource(strings = {"store.md", "operations.md", "transactions.md"})
  void theExamplesPrintWhatTheirCommentsSay(String page, @TempDir Path directory)
      throws IOException {
    String guide = Files.readString(Path.of("..", "docs", page));
    String examples =
        find("(?s)```java\\R(.*?)```", guide).stream()
            .map(EXAMPLE::formatted)
            .collect(Collectors.joining());
    Path source =
        Files.writeString(directory.resolve("Examples.java"), PROGRAM.formatted(examples));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");

    Process run =
        new ProcessBuilder(java, "-cp", classPath, source.toString(), directory.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(run.inputReader().lines()).isNotEmpty().isEqualTo(find("// prints (.*)", guide));
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
