package io.masstree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs each Java example of the guide. */
class GuideTest {
  private static final Path GUIDE = Path.of("..", "docs", "guide.md");
  private static final Pattern EXAMPLE = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
  private static final Pattern PRINTED = Pattern.compile("// prints (.*)");
  private static final String PROGRAM =
      """
      import io.masstree.*;
      import java.util.*;
      import java.util.concurrent.*;

      public class Example {
        public static void run(java.io.PrintStream out) {
      %s
        }
      }
      """;

  static List<String> examples() throws IOException {
    return matches(EXAMPLE, Files.readString(GUIDE));
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("examples")
  void printsWhatItsCommentsSay(String example, @TempDir Path directory) throws Exception {
    Path source = directory.resolve("Example.java");
    compile(Files.writeString(source, PROGRAM.formatted(example.replace("System.out", "out"))));

    assertThat(run(directory).lines()).isNotEmpty().isEqualTo(matches(PRINTED, example));
  }

  private static void compile(Path source) {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, "-proc:none", source.toString());
    assertThat(status).as("%s", errors.toString(UTF_8)).isZero();
  }

  private static String run(Path classes) throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      loader
          .loadClass("Example")
          .getMethod("run", PrintStream.class)
          .invoke(null, new PrintStream(output, true, UTF_8));
    }
    return output.toString(UTF_8);
  }

  private static List<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1)).toList();
  }
}
