package io.masstree.kafka.bench;

import io.masstree.kafka.cluster.Broker;
import io.masstree.kafka.cluster.Jvm;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.TimeWindows;

/** One JVM's measurement of an application that counts by key and by window, on a real broker. */
public final class TopologyRun {
  private static final String INPUT = "input";
  private static final int RECORDS = 600_000;
  private static final int WARM_RECORDS = 250_000;
  private static final int KEYS = 100_000;

  private TopologyRun() {}

  /** Writes the records that every run reads: a millisecond apart, with random keys. */
  static void writeInput(Broker broker) throws Exception {
    broker.createTopic(INPUT, 1);
    SplittableRandom random = new SplittableRandom(1);
    long start = System.currentTimeMillis() - RECORDS;
    try (Producer<byte[], byte[]> producer =
        new KafkaProducer<>(
            broker.clientSettings(), new ByteArraySerializer(), new ByteArraySerializer())) {
      for (int i = 0; i < RECORDS; i++) {
        byte[] key = StoreRun.key(random.nextInt(KEYS));
        var unused = producer.send(new ProducerRecord<>(INPUT, 0, start + i, key, new byte[1]));
      }
    }
  }

  /** Takes the engine, a directory and the broker's address, and prints the rate. */
  public static void main(String[] args) throws InterruptedException {
    Jvm.endWithParent(Duration.ofMinutes(10));
    Engine engine = Engine.valueOf(args[0]);
    Properties settings = new Properties();
    settings.putAll(engine.settings(false));
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, Path.of(args[1]).getFileName().toString());
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, args[2]);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, args[1]);
    settings.put(StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, engine.suppliers.getClass());

    AtomicInteger seen = new AtomicInteger();
    AtomicLong start = new AtomicLong();
    CountDownLatch done = new CountDownLatch(1);
    StreamsBuilder builder = new StreamsBuilder();
    KGroupedStream<Bytes, byte[]> grouped =
        builder.stream(INPUT, Consumed.with(Serdes.Bytes(), Serdes.ByteArray()))
            .peek(
                (key, value) -> {
                  if (seen.incrementAndGet() == WARM_RECORDS) {
                    start.set(System.nanoTime());
                  } else if (seen.get() == RECORDS) {
                    done.countDown();
                  }
                })
            .groupByKey();
    grouped.count(Materialized.as("totals"));
    grouped
        .windowedBy(TimeWindows.ofSizeWithNoGrace(Duration.ofMinutes(1)))
        .count(Materialized.as("minutes"));
    KafkaStreams streams = new KafkaStreams(builder.build(), settings);
    streams.start();
    done.await();
    streams.close(); // It commits and saves, so that no buffered write goes unpaid.
    Benchmark.report(
        "fits | a whole topology", RECORDS - WARM_RECORDS, System.nanoTime() - start.get());
    Runtime.getRuntime().halt(0);
  }
}
