package io.masstree.kafka;

import java.util.Properties;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/** The example of docs/kafka-streams.md. */
public final class PageViews {
  private PageViews() {}

  static Properties settings(String brokers) {
    Properties settings = new Properties();
    settings.put("application.id", "page-views");
    settings.put("bootstrap.servers", brokers);
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("enable.transactional.statestores", "true");
    settings.put("dsl.store.suppliers.class", "io.masstree.kafka.MasstreeStoreSuppliers");
    settings.put("masstree.memory.bytes", 64 << 20);
    return settings;
  }

  /** Reads visitors by URL, and writes how many different ones each URL has had. */
  static Topology topology() {
    Serde<String> text = Serdes.String();
    StreamsBuilder builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(MasstreeStores.keyValueStore("seen"), text, text));
    builder.stream("views", Consumed.with(text, text))
        .processValues(FirstVisits::new, "seen")
        .groupByKey(Grouped.with(text, text))
        .count(Materialized.as("visitors"))
        .toStream()
        .to("visitors", Produced.with(text, Serdes.Long()));
    return builder.build();
  }

  static final class FirstVisits extends ContextualFixedKeyProcessor<String, String, String> {
    @Override
    public void process(FixedKeyRecord<String, String> view) {
      KeyValueStore<String, String> seen = context().getStateStore("seen");
      if (seen.putIfAbsent(view.key() + " " + view.value(), "") == null) {
        context().forward(view);
      }
    }
  }

  public static void main(String[] args) {
    KafkaStreams streams = new KafkaStreams(topology(), settings(args[0]));
    Runtime.getRuntime().addShutdownHook(new Thread(streams::close));
    streams.start();
  }
}
