package io.masstree.spark;

import io.masstree.persistence.BulkLoader.OnDuplicate;
import io.masstree.persistence.Compression;
import io.masstree.persistence.ShardManifest;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** The options of a read or a write. Their names and choices are in any letter case. */
final class Options {
  static final String KEY = "key";
  static final String VALUE = "value";

  private static final List<String> FOR_WRITING =
      List.of(KEY, VALUE, "onDuplicate", "shards", "compression", "path");

  private final Map<String, String> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  Options(Map<String, String> given) {
    this.given.putAll(given);
  }

  String path() {
    String path = given.get("path");
    if (path == null || path.isEmpty() || given.containsKey("paths")) {
      throw new IllegalArgumentException("masstree needs the path of exactly one folder");
    }
    return path;
  }

  String keyColumn() {
    return given.getOrDefault(KEY, KEY);
  }

  String valueColumn() {
    return given.getOrDefault(VALUE, VALUE);
  }

  boolean namesValueColumn() {
    return given.containsKey(VALUE);
  }

  String map() {
    return given.getOrDefault("map", ShardManifest.MAP);
  }

  OnDuplicate onDuplicate() {
    return choice("onDuplicate", OnDuplicate.LAST);
  }

  Compression compression() {
    return choice("compression", Compression.LZ4);
  }

  OptionalInt shards() {
    return positive("shards");
  }

  OptionalInt partitions() {
    return positive("partitions");
  }

  /** Returns the settings for Hadoop, which are the options with a dot in their name. */
  Map<String, String> forHadoop() {
    Map<String, String> settings = new HashMap<>(given);
    settings.keySet().removeIf(name -> !name.contains("."));
    return settings;
  }

  /** Refuses what a write would ignore: a misspelt option would store other data than was meant. */
  void checkForWriting() {
    for (String name : given.keySet()) {
      if (name.equals("__partition_columns") || name.equals("__clustering_columns")) {
        throw new IllegalArgumentException(
            "masstree partitions by ranges of keys, so it takes no partitionBy or clusterBy");
      } else if (!name.contains(".") && FOR_WRITING.stream().noneMatch(name::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "a write has no option '%s'; it has %s"
                .formatted(name, String.join(", ", FOR_WRITING)));
      }
    }
  }

  private <E extends Enum<E>> E choice(String name, E usual) {
    String text = given.getOrDefault(name, usual.name());
    E[] choices = usual.getDeclaringClass().getEnumConstants();
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw refused(name, "one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT));
  }

  private OptionalInt positive(String name) {
    String text = given.get(name);
    if (text == null) {
      return OptionalInt.empty();
    } else if (!text.matches("0*[1-9][0-9]{0,6}")) {
      throw refused(name, "a whole number from 1 to 9999999");
    }
    return OptionalInt.of(Integer.parseInt(text));
  }

  private IllegalArgumentException refused(String name, String wanted) {
    return new IllegalArgumentException(
        "the option '%s' must be %s, not '%s'".formatted(name, wanted, given.get(name)));
  }
}
