package io.masstree.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the example of docs/spark.md as it stands, and runs it in the shared session. */
@Tag("long")
class GuideTest {
  @Test
  void theExamplePrintsWhatItsCommentsSay(@TempDir Path directory) throws Exception {
    String guide = Files.readString(Path.of("..", "..", "docs", "spark.md"));
    Path source = directory.resolve("Pages.java");
    Files.writeString(source, find("(?s)```java\\R(.*?)```", guide).get(0));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", source.toString()))
        .isZero();
    Sessions.shared();

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    try (URLClassLoader loader = new URLClassLoader(new URL[] {directory.toUri().toURL()})) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      Object args = new String[] {directory.resolve("pages").toString()};
      loader.loadClass("Pages").getMethod("main", String[].class).invoke(null, args);
    } finally {
      System.setOut(out);
    }

    assertThat(printed.toString(UTF_8).lines())
        .isNotEmpty()
        .isEqualTo(find("// prints (.*)", guide));
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
