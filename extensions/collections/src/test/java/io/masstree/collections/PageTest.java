package io.masstree.collections;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageTest {
  private static final String PROGRAM =
      """
      import io.masstree.*;
      import io.masstree.collections.*;
      import io.masstree.persistence.*;
      import java.time.*;
      import java.util.*;
      import java.util.concurrent.atomic.*;

      class Page {
        public static void main(String[] args) {
          try (Store store = Store.inMemory()) {%s}
        }
      }
      """;

  @Test
  void theExamplesPrintWhatTheirCommentsSay(@TempDir Path directory) throws IOException {
    StringBuilder code = new StringBuilder();
    boolean isJava = false;
    for (String line : Files.readAllLines(Path.of("../../docs/collections.md"))) {
      if (line.startsWith("```")) {
        isJava = line.equals("```java");
      } else if (isJava) {
        code.append(line).append('\n');
      }
    }
    List<String> promised =
        code.toString()
            .lines()
            .filter(line -> line.contains("// prints "))
            .map(line -> line.split("// prints ", 2)[1])
            .toList();
    Path source = Files.writeString(directory.resolve("Page.java"), PROGRAM.formatted(code));

    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--class-path=" + System.getProperty("java.class.path"),
                source.toString())
            .redirectErrorStream(true)
            .start();

    assertThat(java.inputReader().lines()).isNotEmpty().isEqualTo(promised);
  }
}
