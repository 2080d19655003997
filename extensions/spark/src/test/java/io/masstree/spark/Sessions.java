package io.masstree.spark;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Spark for tests. A JVM has one context at a time, which is slow to start, so tests share it. */
final class Sessions {
  private static SparkSession shared;

  private Sessions() {}

  /** Returns a builder of a session that listens on the loopback address only. */
  static SparkSession.Builder builder(String master) {
    return SparkSession.builder()
        .master(master)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.warehouse.dir", Path.of("target", "warehouse").toUri().toString())
        .config("spark.hadoop.fs.mock.impl", MockFileSystem.class.getName());
  }

  /** Returns a session with two cores, in which a task gets a second attempt. */
  static synchronized SparkSession shared() {
    if (shared == null) {
      shared =
          builder("local[2,2]")
              .config("spark.sql.shuffle.partitions", 4)
              .config("spark.local.dir", Path.of("target", "local").toAbsolutePath().toString())
              .getOrCreate();
    }
    return shared;
  }

  static synchronized void stopShared() {
    if (shared != null) {
      shared.stop();
      shared = null;
    }
  }
}
