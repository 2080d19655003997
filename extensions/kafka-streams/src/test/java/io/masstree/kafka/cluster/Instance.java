package io.masstree.kafka.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;

/** A process of the {@link CountingApplication}, and what it has printed. */
final class Instance implements AutoCloseable {
  private static final List<String> FLAGS =
      List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
  private static final int KILLED_BY_SIGKILL = 128 + 9;

  private final Process process;
  private final Map<TopicPartition, Long> firstRestoreStarts = new ConcurrentHashMap<>();
  private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
  private volatile List<Integer> activePartitions = List.of();

  Instance(Broker broker, Path stateDirectory) throws IOException {
    process = Jvm.start(FLAGS, CountingApplication.class, broker.address(), stateDirectory);
    Thread listener = new Thread(() -> process.inputReader(UTF_8).lines().forEach(this::hear));
    listener.setDaemon(true);
    listener.start();
  }

  private void hear(String line) {
    String[] words = line.split(" ", -1);
    if (line.startsWith(CountingApplication.RUNNING)) {
      activePartitions = Arrays.stream(words).skip(1).map(Integer::valueOf).toList();
    } else if (line.startsWith(CountingApplication.RESTORING)) {
      firstRestoreStarts.putIfAbsent(
          new TopicPartition(words[1], Integer.parseInt(words[2])), Long.valueOf(words[3]));
    } else if (line.startsWith(CountingApplication.COUNTS)) {
      answers.add(line);
    }
  }

  boolean runs(int tasks) {
    assertThat(process.isAlive()).as("the application is alive").isTrue();
    return activePartitions.size() == tasks;
  }

  List<Integer> activePartitions() {
    return activePartitions;
  }

  /** Returns the offsets at which it first read some partitions' changelogs, active or standby. */
  List<Long> restoreStarts(List<Integer> partitions) {
    return firstRestoreStarts.entrySet().stream()
        .filter(start -> partitions.contains(start.getKey().partition()))
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Returns the counts of its active tasks, by an interactive query. */
  Map<String, Long> counts() throws IOException, InterruptedException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return Arrays.stream(answers.take().split(" ", -1))
        .skip(1)
        .map(count -> count.split("=", -1))
        .collect(Collectors.toMap(count -> count[0], count -> Long.parseLong(count[1])));
  }

  void kill() throws InterruptedException {
    process.toHandle().destroyForcibly();
    assertThat(process.waitFor()).isEqualTo(KILLED_BY_SIGKILL);
  }

  /** Has it close and clean up, and returns its exit code. */
  int stop() throws IOException, InterruptedException {
    process.getOutputStream().close();
    return process.waitFor();
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }
}
