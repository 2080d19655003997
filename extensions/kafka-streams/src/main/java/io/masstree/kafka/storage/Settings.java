package io.masstree.kafka.storage;

import java.util.Map;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** What a store needs of the application's configuration. */
public record Settings(
    String applicationId, long memoryBytes, boolean exactlyOnce, boolean transactional) {
  public static final String MEMORY_BYTES = "masstree.memory.bytes";

  private static final long MIN_MEMORY_BYTES = 4 << 20;
  private static final int HEAP_SHARES_PER_DEFAULT = 4;

  /**
   * Reads a configuration.
   *
   * @throws ConfigException if the memory limit is no number, is too small, or exceeds the heap
   */
  public static Settings of(Map<String, ?> configs) {
    return new Settings(
        text(configs, StreamsConfig.APPLICATION_ID_CONFIG),
        memoryBytes(configs.get(MEMORY_BYTES)),
        text(configs, StreamsConfig.PROCESSING_GUARANTEE_CONFIG)
            .equals(StreamsConfig.EXACTLY_ONCE_V2),
        Boolean.parseBoolean(text(configs, StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG)));
  }

  private static String text(Map<String, ?> configs, String name) {
    return String.valueOf(configs.get(name)).trim();
  }

  private static long memoryBytes(@Nullable Object setting) {
    long heap = Runtime.getRuntime().maxMemory();
    if (setting == null) {
      return Math.max(MIN_MEMORY_BYTES, heap / HEAP_SHARES_PER_DEFAULT);
    }
    long bytes = (Long) ConfigDef.parseType(MEMORY_BYTES, setting, ConfigDef.Type.LONG);
    if (bytes < MIN_MEMORY_BYTES) {
      throw new ConfigException(MEMORY_BYTES, setting, "it must be at least " + MIN_MEMORY_BYTES);
    }
    if (bytes >= heap) {
      throw new ConfigException(
          MEMORY_BYTES,
          setting,
          "it is part of the heap, which has only " + heap + " bytes; lower it, or raise -Xmx");
    }
    return bytes;
  }
}
