package io.masstree.kafka.bench;

import io.masstree.kafka.cluster.Broker;
import io.masstree.kafka.cluster.Jvm;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.TimeWindows;

/**
 * The measurements of an application on a real broker. It has three operators, which take the first
 * records in turns, and then each takes a stretch of them alone.
 */
public final class TopologyRun {
  private record Stretch(String name, int records) {}

  private static final List<Stretch> STRETCHES =
      List.of(
          new Stretch("count by key", 300_000),
          new Stretch("count by window", 300_000),
          new Stretch("count by session", 150_000));
  private static final int WARM_RECORDS = 30_000;
  private static final int KEYS = 100_000;
  private static final Duration SPAN = Duration.ofMinutes(5);
  private static final String INPUT = "input";

  private final CountDownLatch done = new CountDownLatch(1);

  /** The stretch that is being timed, or -1 during the warm-up. */
  private int stretch = -1;

  private int left = WARM_RECORDS;
  private long start;

  private TopologyRun() {}

  /** Writes the records that every run reads: a millisecond apart, with random keys. */
  static void writeInput(Broker broker) throws Exception {
    broker.createTopic(INPUT, 1);
    SplittableRandom random = new SplittableRandom(1);
    // One more ends the last stretch.
    int records = WARM_RECORDS + STRETCHES.stream().mapToInt(Stretch::records).sum() + 1;
    long first = System.currentTimeMillis() - records;
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            broker.clientSettings(), new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < records; i++) {
        byte[] key = StoreRun.key(random.nextInt(KEYS));
        var unused = producer.send(new ProducerRecord<>(INPUT, 0, first + i, key, new byte[1]));
      }
    }
  }

  /** Takes the engine, a directory, the number of passes and the broker's address. */
  public static void main(String[] args) throws InterruptedException {
    Jvm.endWithParent(Duration.ofHours(1));
    Engine engine = Engine.valueOf(args[0]);
    for (int left = Integer.parseInt(args[2]); left > 0; left--) {
      new TopologyRun().run(engine, engine + "-" + left, args[1], args[3]);
    }
  }

  private void run(Engine engine, String application, String directory, String broker)
      throws InterruptedException {
    Properties settings = new Properties();
    settings.putAll(engine.settings(false));
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, application);
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, directory);
    settings.put(StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, engine.suppliers.getClass());
    // Every record reaches its store, and each stretch pays for saving what it has written.
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 500);

    try (KafkaStreams streams = new KafkaStreams(topology(), settings)) {
      streams.start();
      done.await();
    }
  }

  private Topology topology() {
    StreamsBuilder builder = new StreamsBuilder();
    KStream<Bytes, byte[]> input =
        builder.stream(INPUT, Consumed.with(Serdes.Bytes(), Serdes.ByteArray()))
            .peek((key, value) -> countRecord());
    share(input, 0).count();
    share(input, 1).windowedBy(TimeWindows.ofSizeWithNoGrace(SPAN)).count();
    share(input, 2).windowedBy(SessionWindows.ofInactivityGapWithNoGrace(SPAN)).count();
    return builder.build();
  }

  private KGroupedStream<Bytes, byte[]> share(KStream<Bytes, byte[]> input, int operator) {
    return input
        .filter((key, value) -> operator == (stretch < 0 ? left % STRETCHES.size() : stretch))
        .groupByKey();
  }

  private void countRecord() {
    if (left == 0) {
      if (stretch >= 0) {
        Stretch ended = STRETCHES.get(stretch);
        Benchmark.report("a topology | " + ended.name, ended.records, System.nanoTime() - start);
      }
      if (++stretch == STRETCHES.size()) {
        done.countDown();
        return;
      }
      left = STRETCHES.get(stretch).records;
      start = System.nanoTime();
    }
    left--;
  }
}
