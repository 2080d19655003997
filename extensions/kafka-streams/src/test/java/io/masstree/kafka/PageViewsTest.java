package io.masstree.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.LongDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageViewsTest {
  @Test
  void theExampleCountsEachVisitorOnce(@TempDir Path directory) {
    Properties settings = PageViews.settings("127.0.0.1:1");
    settings.put(StreamsConfig.STATE_DIR_CONFIG, directory.toString());
    try (TopologyTestDriver driver = new TopologyTestDriver(PageViews.topology(), settings)) {
      var views = driver.createInputTopic("views", new StringSerializer(), new StringSerializer());
      List.of("1", "2", "1").forEach(visitor -> views.pipeInput("/index", visitor));
      views.pipeInput("/about", "1");

      assertThat(
              driver
                  .createOutputTopic("visitors", new StringDeserializer(), new LongDeserializer())
                  .readKeyValuesToMap())
          .isEqualTo(Map.of("/index", 2L, "/about", 1L));
      assertThat(directory.resolve("page-views/0_0/masstree").toFile().list())
          .containsExactlyInAnyOrder("seen", "visitors");
    }
  }

  @Test
  void theManualShowsThatExample() throws IOException {
    String source = Files.readString(Path.of("src/test/java/io/masstree/kafka/PageViews.java"));
    assertThat(Files.readString(Path.of("../../docs/kafka-streams.md")))
        .contains(source.substring(source.indexOf("public final class")));
  }
}
