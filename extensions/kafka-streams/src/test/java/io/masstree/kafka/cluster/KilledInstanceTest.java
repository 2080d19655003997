package io.masstree.kafka.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.kafka.TestTask;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.LongDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two application processes on a real broker, one of which is killed while records arrive. */
@Tag("cluster")
@Timeout(value = 8, unit = TimeUnit.MINUTES)
class KilledInstanceTest {
  private static final int PARTITIONS = 4;
  private static final int STORES_PER_TASK = 3;
  private static final int KEYS = 200;

  @TempDir Path directory;
  private final Random random = new Random(1);
  private final Map<String, Long> sent = new TreeMap<>();
  private final Map<String, Long> committed = new TreeMap<>();

  /** All records fall into one window, which the broker does not take for expired. */
  private final long yesterday =
      Instant.now().truncatedTo(ChronoUnit.DAYS).minus(1, ChronoUnit.DAYS).toEpochMilli();

  private long records;
  private Producer<String, String> producer;
  private KafkaConsumer<String, Long> consumer;

  @Test
  void countsAreExactAfterTheRebalanceAndAfterItsReturn() throws Exception {
    try (Broker broker = new Broker(directory.resolve("broker"));
        var input =
            new KafkaProducer<>(
                broker.clientSettings(), new StringSerializer(), new StringSerializer());
        var output =
            new KafkaConsumer<>(
                TestTask.with(
                    broker.clientSettings(),
                    ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                    "read_committed"),
                new StringDeserializer(),
                new LongDeserializer())) {
      broker.createTopic(CountingApplication.INPUT, PARTITIONS);
      broker.createTopic(CountingApplication.OUTPUT, 1);
      producer = input;
      consumer = output;
      consumer.assign(List.of(new TopicPartition(CountingApplication.OUTPUT, 0)));
      consumer.seekToBeginning(consumer.assignment());
      try (Instance survivor = new Instance(broker, directory.resolve("survivor"))) {
        killAndReturn(broker, survivor);
      }
    }
  }

  private void killAndReturn(Broker broker, Instance survivor) throws Exception {
    Path state = directory.resolve("victim");
    List<Integer> lost;
    try (Instance victim = new Instance(broker, state)) {
      await(() -> victim.runs(PARTITIONS / 2) && survivor.runs(PARTITIONS / 2));
      // The second round is processed only after the first is in the stores' files.
      for (int round = 0; round < 2; round++) {
        send(2000);
        awaitExactCounts(survivor, victim);
      }
      // The kill comes as soon as the victim's stores show a part of many more records.
      Map<String, Long> before = victim.counts();
      send(20_000);
      await(() -> !victim.counts().equals(before));
      victim.kill();
      lost = victim.activePartitions();
      assertThat(victim.restoreStarts(lost)).as("where it started without files").containsOnly(0L);
    }
    send(2000);
    await(() -> survivor.runs(PARTITIONS));
    awaitExactCounts(survivor);

    try (Instance returned = new Instance(broker, state)) {
      await(() -> returned.runs(PARTITIONS / 2) && survivor.runs(PARTITIONS / 2));
      send(2000);
      awaitExactCounts(survivor, returned);
      assertThat(returned.restoreStarts(lost))
          .as("where it resumed in the changelogs")
          .hasSize(PARTITIONS / 2 * STORES_PER_TASK)
          .allMatch(offset -> offset > 0);
      assertThat(returned.stop()).isZero();
    }
    assertThat(state.resolve("counting").toFile().list((parent, name) -> name.startsWith("0_")))
        .as("tasks after cleanUp()")
        .isNullOrEmpty();
  }

  private void send(int count) {
    for (int i = 0; i < count; i++) {
      String key = "key" + random.nextInt(KEYS);
      sent.merge(key, 1L, Long::sum);
      var unused =
          producer.send(
              new ProducerRecord<>(
                  CountingApplication.INPUT, null, yesterday + records++, key, ""));
    }
    producer.flush();
  }

  /** Waits for the output to reach the input, and then compares it and the stores with that. */
  private void awaitExactCounts(Instance... instances) throws Exception {
    Map<String, Long> expected = new TreeMap<>();
    for (String kind : List.of("total ", "window ", "session ")) {
      sent.forEach((key, count) -> expected.put(kind + key, count));
    }
    while (!committed.equals(expected)) {
      for (ConsumerRecord<String, Long> count : consumer.poll(Duration.ofMillis(100))) {
        assertThat(count.value())
            .as(count.key())
            .isGreaterThan(committed.getOrDefault(count.key(), 0L))
            .isLessThanOrEqualTo(expected.get(count.key()));
        committed.put(count.key(), count.value());
      }
    }
    Map<String, Long> stored = new TreeMap<>();
    await(
        () -> {
          stored.clear();
          for (Instance instance : instances) {
            stored.putAll(instance.counts());
          }
          return stored.size() == sent.size(); // A task that is moving cannot be queried.
        });
    assertThat(stored).isEqualTo(sent);
  }

  private static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(20);
    }
  }
}
