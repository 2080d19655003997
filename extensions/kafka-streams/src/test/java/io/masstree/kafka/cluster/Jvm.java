package io.masstree.kafka.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Child JVMs that cannot outlive their parent. */
public final class Jvm {
  private Jvm() {}

  /** Starts a class of this class path. Its errors go to this JVM's. */
  public static Process start(List<String> flags, Class<?> main, Object... arguments)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.add(main.getName());
    Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  /** In a child: halts when the parent has gone, and after {@code limit} in any case. */
  @SuppressWarnings("FutureReturnValueIgnored") // Halting cannot fail.
  public static void endWithParent(Duration limit) {
    ProcessHandle.current()
        .parent()
        .map(ProcessHandle::onExit)
        .orElseGet(() -> CompletableFuture.completedFuture(null))
        .completeOnTimeout(null, limit.toMillis(), TimeUnit.MILLISECONDS)
        .thenRun(() -> Runtime.getRuntime().halt(3));
  }
}
