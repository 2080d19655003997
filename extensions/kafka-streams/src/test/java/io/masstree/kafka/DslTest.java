package io.masstree.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.EmitStrategy;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KGroupedStream;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.SessionWindows;
import org.apache.kafka.streams.kstream.SlidingWindows;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.kstream.ValueJoiner;
import org.apache.kafka.streams.state.BuiltInDslStoreSuppliers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the one setting, every stateful operator of the DSL gives what it gives on RocksDB. */
class DslTest {
  private static final Duration SPAN = Duration.ofSeconds(20);
  private static final long START = 1_000_000;

  /** The key of a last record, which closes all windows before it. */
  private static final String CLOSER = "closer";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"DEFAULT", "HEADERS"})
  void operatorsAgreeWithRocksDb(String format) {
    Map<String, List<String>> ours = run(MasstreeStoreSuppliers.class, format);
    Map<String, List<String>> theirs =
        run(BuiltInDslStoreSuppliers.RocksDBDslStoreSuppliers.class, format);
    assertThat(ours.keySet()).hasSize(10);
    // RocksDB's stores lose final results when time jumps, so the updates are the judge of those.
    for (String windows : List.of("hopping", "sliding", "sessions")) {
      List<String> finals = ours.remove("final " + windows);
      assertThat(finals).containsAll(theirs.remove("final " + windows));
      assertThat(finals).containsExactlyInAnyOrderElementsOf(lastUpdates(theirs.get(windows)));
    }
    assertThat(ours).isEqualTo(theirs);
  }

  private static List<String> lastUpdates(List<String> updates) {
    Map<String, String> byWindow = new HashMap<>();
    updates.forEach(update -> byWindow.put(update.substring(0, update.indexOf('=')), update));
    return byWindow.values().stream()
        .filter(update -> !update.endsWith("=null") && !update.contains(CLOSER))
        .toList();
  }

  private Map<String, List<String>> run(Class<?> suppliers, String format) {
    Path state = directory.resolve(suppliers.getSimpleName());
    Properties settings = TestTask.configuration(Map.of());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    settings.put(StreamsConfig.DSL_STORE_SUPPLIERS_CLASS_CONFIG, suppliers.getName());
    settings.put(StreamsConfig.DSL_STORE_FORMAT_CONFIG, format);
    settings.put(StreamsConfig.DEFAULT_KEY_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
    settings.put(StreamsConfig.DEFAULT_VALUE_SERDE_CLASS_CONFIG, Serdes.StringSerde.class);
    settings.put(StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_WINDOWED_AGGREGATION, 0L);
    settings.put(
        StreamsConfig.InternalConfig.EMIT_INTERVAL_MS_KSTREAMS_OUTER_JOIN_SPURIOUS_RESULTS_FIX, 0L);
    Map<String, List<String>> results = new TreeMap<>();
    try (TopologyTestDriver driver = new TopologyTestDriver(topology(results), settings)) {
      Random random = new Random(1);
      for (int i = 0; i < 120; i++) {
        String topic = List.of("left", "left", "right", "global").get(random.nextInt(4));
        driver
            .createInputTopic(topic, new StringSerializer(), new StringSerializer())
            .pipeInput(
                "k" + random.nextInt(4),
                "k" + random.nextInt(4),
                START + i * 3000L + random.nextInt(15_000));
      }
      driver
          .createInputTopic("left", new StringSerializer(), new StringSerializer())
          .pipeInput(CLOSER, "", 10 * START);
      if (suppliers == MasstreeStoreSuppliers.class) {
        assertThat(state).isDirectoryRecursivelyContaining("glob:**/masstree/counts/pages");
        Set<String> tags = new HashSet<>();
        driver.metrics().keySet().forEach(metric -> tags.addAll(metric.tags().keySet()));
        assertThat(tags)
            .noneMatch(tag -> tag.contains("rocksdb"))
            .contains("masstree-window-state-id", "masstree-session-state-id");
        assertThat(
                driver.metrics().keySet().stream()
                    .filter(metric -> "counts".equals(metric.tags().get("masstree-state-id")))
                    .map(MetricName::name))
            .contains("put-rate", "get-latency-avg", "restore-rate", "bytes-written-total");
      }
    }
    return results;
  }

  private static Topology topology(Map<String, List<String>> results) {
    StreamsBuilder builder = new StreamsBuilder();
    BiConsumer<String, KStream<?, ?>> collect =
        (name, stream) ->
            stream.foreach(
                (key, value) ->
                    results
                        .computeIfAbsent(name, same -> new ArrayList<>())
                        .add(key + "=" + value));
    KStream<String, String> left = builder.stream("left");
    KStream<String, String> right = builder.stream("right");
    KGroupedStream<String, String> grouped = left.groupByKey();
    TimeWindows hopping = TimeWindows.ofSizeAndGrace(SPAN, SPAN).advanceBy(SPAN.dividedBy(2));
    SlidingWindows sliding = SlidingWindows.ofTimeDifferenceAndGrace(SPAN, SPAN);
    SessionWindows sessions = SessionWindows.ofInactivityGapAndGrace(SPAN.dividedBy(2), SPAN);
    EmitStrategy onClose = EmitStrategy.onWindowClose();
    ValueJoiner<String, String, String> pair = (one, other) -> one + "+" + other;

    collect.accept("count", grouped.count(Materialized.as("counts")).toStream());
    collect.accept("hopping", grouped.windowedBy(hopping).count().toStream());
    collect.accept("sliding", grouped.windowedBy(sliding).count().toStream());
    collect.accept("sessions", grouped.windowedBy(sessions).count().toStream());
    collect.accept(
        "final hopping", grouped.windowedBy(hopping).emitStrategy(onClose).count().toStream());
    collect.accept(
        "final sliding", grouped.windowedBy(sliding).emitStrategy(onClose).count().toStream());
    collect.accept(
        "final sessions", grouped.windowedBy(sessions).emitStrategy(onClose).count().toStream());
    collect.accept(
        "outer join",
        left.outerJoin(right, pair, JoinWindows.ofTimeDifferenceAndGrace(SPAN, SPAN)));
    collect.accept(
        "foreign key", left.toTable().join(right.toTable(), value -> value, pair).toStream());
    collect.accept(
        "global",
        left.leftJoin(builder.<String, String>globalTable("global"), (key, value) -> value, pair));
    return builder.build();
  }
}
