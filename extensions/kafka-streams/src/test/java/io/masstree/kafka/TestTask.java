package io.masstree.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.common.utils.internals.LogContext;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.internals.MockStreamsMetrics;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.internals.ThreadCache;
import org.apache.kafka.test.InternalMockProcessorContext;
import org.apache.kafka.test.MockRecordCollector;

/** A task without a broker, in which tests open stores. Closing it closes them. */
public final class TestTask implements AutoCloseable {
  public static final TopicPartition CHANGELOG = new TopicPartition("changelog", 0);
  public static final String INPUT = "input";

  public static final Map<String, Object> EXACTLY_ONCE =
      Map.of(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
  public static final Map<String, Object> TRANSACTIONAL =
      with(EXACTLY_ONCE, StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);

  /** The least memory there can be, of which 1 MiB is for buffers. */
  public static final long SMALL_MEMORY = 4 << 20;

  private static final int RECORD_CACHE_BYTES = 4 << 10;

  private final Path directory;
  private final InternalMockProcessorContext<Object, Object> context;
  private final List<StateStore> stores = new ArrayList<>();
  private final MockRecordCollector changelog = new MockRecordCollector();
  private int commitRequests;

  public TestTask(Path directory) {
    this(directory, Map.of());
  }

  public TestTask(Path directory, Map<String, Object> settings) {
    this.directory = directory;
    directory.toFile().mkdirs();
    ThreadCache cache =
        new ThreadCache(
            new LogContext(), RECORD_CACHE_BYTES, new MockStreamsMetrics(new Metrics()));
    context =
        new InternalMockProcessorContext<>(
            directory.toFile(),
            Serdes.Bytes(),
            Serdes.ByteArray(),
            changelog,
            cache,
            new StreamsConfig(configuration(settings))) {
          @Override
          public void commit() {
            commitRequests++;
          }
        };
    processRecordAt(0);
  }

  /** Completes settings for an application that never connects. */
  public static Properties configuration(Map<String, Object> settings) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
    properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:1");
    properties.putAll(settings);
    return properties;
  }

  public static Map<String, Object> with(Map<String, Object> settings, String name, Object value) {
    Map<String, Object> more = new HashMap<>(settings);
    more.put(name, value);
    return more;
  }

  /** Opens a store that has a changelog. */
  public <S extends StateStore> S open(S store) {
    context.addChangelogForStore(store.name(), CHANGELOG.topic());
    return openWithoutChangelog(store);
  }

  public <S extends StateStore> S openWithoutChangelog(S store) {
    store.init(context, store);
    stores.add(store);
    return store;
  }

  public void processRecordAt(long offset) {
    context.setRecordContext(new ProcessorRecordContext(0, offset, 0, INPUT, new RecordHeaders()));
  }

  public void restore(StateStore store, List<ConsumerRecord<byte[], byte[]>> records) {
    context.restoreWithHeaders(store.name(), records);
  }

  /** Returns what the stores' logging wrappers have sent, as a restore would read it. */
  public List<ConsumerRecord<byte[], byte[]>> logged() {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (ProducerRecord<Object, Object> sent : changelog.collected()) {
      byte[] key = ((Bytes) sent.key()).get();
      records.add(record(key, (byte[]) sent.value(), sent.timestamp(), sent.headers()));
    }
    return records;
  }

  public static ConsumerRecord<byte[], byte[]> record(byte[] key, byte[] value) {
    return record(key, value, 0, new RecordHeaders());
  }

  public static ConsumerRecord<byte[], byte[]> record(
      byte[] key, byte[] value, long timestamp, Headers headers) {
    return new ConsumerRecord<>(
        CHANGELOG.topic(),
        0,
        0,
        timestamp,
        TimestampType.CREATE_TIME,
        0,
        0,
        key,
        value,
        headers,
        Optional.empty());
  }

  public int commitRequests() {
    return commitRequests;
  }

  /** Returns the sum of the metrics of that name. */
  public long metric(String name) {
    return context.metrics().metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals(name))
        .mapToLong(metric -> ((Number) metric.getValue().metricValue()).longValue())
        .reduce(Long::sum)
        .orElseThrow();
  }

  /**
   * Copies the files as they are, which is what a kill would leave, while no merge changes them.
   */
  public Path killInto(Path target) throws IOException {
    while (true) {
      Map<Path, Long> before = fileSizes();
      try {
        for (Path file : before.keySet()) {
          Path copy = target.resolve(directory.relativize(file));
          Files.createDirectories(copy.getParent());
          Files.copy(file, copy);
        }
        if (before.equals(fileSizes())) {
          return target;
        }
      } catch (NoSuchFileException replacedMeanwhile) {
        // The next round has its successor.
      }
      Utils.delete(target.toFile());
    }
  }

  private Map<Path, Long> fileSizes() throws IOException {
    while (true) {
      try (Stream<Path> paths = Files.walk(directory)) {
        return paths
            .filter(Files::isRegularFile)
            .collect(Collectors.toMap(file -> file, file -> file.toFile().length()));
      } catch (UncheckedIOException e) {
        if (!(e.getCause() instanceof NoSuchFileException)) {
          throw e;
        }
      }
    }
  }

  public static Bytes bytes(String text) {
    return Bytes.wrap(text.getBytes(UTF_8));
  }

  public static String text(byte[] bytes) {
    return bytes == null ? null : new String(bytes, UTF_8);
  }

  /** Reads an iterator to its end as {@code key=value}, and closes it. */
  public static List<String> drain(KeyValueIterator<?, byte[]> entries) {
    try (entries) {
      List<String> all = new ArrayList<>();
      entries.forEachRemaining(entry -> all.add(entry.key + "=" + text(entry.value)));
      return all;
    }
  }

  @Override
  public void close() {
    stores.forEach(StateStore::close);
  }
}
