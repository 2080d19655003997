package io.masstree.kafka.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.kafka.MasstreeStoreSuppliers;
import io.masstree.kafka.TestTask;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Duration;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.StandbyUpdateListener;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.query.QueryResult;
import org.apache.kafka.streams.query.RangeQuery;
import org.apache.kafka.streams.query.StateQueryRequest;
import org.apache.kafka.streams.state.KeyValueIterator;

/**
 * Counts by key, window and session, exactly once. It writes each count to a topic, prints what it
 * restores, and prints its own stores' counts for each line on its input.
 */
public final class CountingApplication {
  static final String INPUT = "input";
  static final String OUTPUT = "output";
  static final String RESTORING = "restoring ";
  static final String RUNNING = "running";
  static final String COUNTS = "counts";

  private static final Duration DAY = Duration.ofDays(1);

  private CountingApplication() {}

  /** Takes the broker's address and a state directory. It cleans up when its input ends. */
  public static void main(String[] args) throws IOException {
    Jvm.endWithParent(Duration.ofMinutes(10));
    KafkaStreams streams = new KafkaStreams(topology(), settings(args[0], args[1]));
    streams.setGlobalStateRestoreListener(new RestorePrinter());
    streams.setStandbyUpdateListener(new RestorePrinter());
    streams.setStateListener(
        (state, former) -> {
          if (state == KafkaStreams.State.RUNNING) {
            System.out.println(
                RUNNING
                    + streams.metadataForLocalThreads().stream()
                        .flatMap(thread -> thread.activeTasks().stream())
                        .map(task -> " " + task.taskId().partition())
                        .collect(Collectors.joining()));
          }
        });
    streams.start();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    while (requests.readLine() != null) {
      printCounts(streams);
    }
    streams.close();
    streams.cleanUp();
    System.exit(0);
  }

  private static Topology topology() {
    StreamsBuilder builder = new StreamsBuilder();
    KGroupedStream<String, String> grouped =
        builder.stream(INPUT, Consumed.with(Serdes.String(), Serdes.String())).groupByKey();
    Produced<String, Long> produced = Produced.with(Serdes.String(), Serdes.Long());
    grouped
        .count(Materialized.as(COUNTS))
        .toStream((key, count) -> "total " + key)
        .to(OUTPUT, produced);
    grouped
        .windowedBy(TimeWindows.ofSizeAndGrace(DAY, DAY))
        .count()
        .toStream((window, count) -> "window " + window.key())
        .to(OUTPUT, produced);
    grouped
        .windowedBy(SessionWindows.ofInactivityGapAndGrace(DAY, DAY))
        .count()
        .toStream((session, count) -> "session " + session.key())
        .filter((key, count) -> count != null)
        .to(OUTPUT, produced);
    return builder.build();
  }

  private static Properties settings(String broker, String stateDirectory) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "counting");
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory);
    settings.put(
        StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, MasstreeStoreSuppliers.class.getName());
    settings.putAll(TestTask.TRANSACTIONAL);
    settings.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, 1);
    // An instance that returns gets tasks at once, however far behind it is.
    settings.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, Long.MAX_VALUE);
    settings.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 10_000);
    settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6000);
    settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 500);
    return settings;
  }

  private static void printCounts(KafkaStreams streams) {
    StringBuilder line = new StringBuilder(COUNTS);
    StateQueryRequest<KeyValueIterator<String, Long>> request =
        StateQueryRequest.inStore(COUNTS)
            .withQuery(RangeQuery.<String, Long>withNoBounds())
            .requireActive();
    for (QueryResult<KeyValueIterator<String, Long>> result :
        streams.query(request).getPartitionResults().values()) {
      if (result.isSuccess()) {
        try (KeyValueIterator<String, Long> counts = result.getResult()) {
          counts.forEachRemaining(count -> line.append(' ').append(count.key + "=" + count.value));
        }
      }
    }
    System.out.println(line);
  }

  private static final class RestorePrinter implements StateRestoreListener, StandbyUpdateListener {
    @Override
    public void onUpdateStart(TopicPartition changelog, String store, long start) {
      System.out.println(RESTORING + changelog.topic() + " " + changelog.partition() + " " + start);
    }

    @Override
    public void onBatchLoaded(
        TopicPartition changelog, String store, TaskId task, long last, long size, long end) {}

    @Override
    public void onUpdateSuspended(
        TopicPartition changelog,
        String store,
        long last,
        long end,
        StandbyUpdateListener.SuspendReason reason) {}

    @Override
    public void onRestoreStart(TopicPartition changelog, String store, long start, long end) {
      System.out.println(RESTORING + changelog.topic() + " " + changelog.partition() + " " + start);
    }

    @Override
    public void onBatchRestored(TopicPartition changelog, String store, long end, long records) {}

    @Override
    public void onRestoreEnd(TopicPartition changelog, String store, long records) {}
  }
}
