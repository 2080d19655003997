package io.masstree.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.format.DocumentedTrees.Origin;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;

/** A stratum of a catalog, and what it does to the entries beneath it by docs/format-trees.md. */
final class DocumentedStratum {
  final long id;
  final Origin origin;
  private final NavigableMap<String, String> changes;
  private final NavigableMap<String, String> ranges;
  private final long growthTag;

  DocumentedStratum(ByteBuffer in, Reference catalog, DocumentedTrees trees) {
    id = Fields.varint(in);
    origin = new Origin(Fields.varint(in), Fields.varint(in), Fields.varint(in));
    changes = trees.new Tree(DocumentedTrees.CHANGES, origin).readRoot(in, catalog, false).entries;
    ranges = trees.new Tree(DocumentedTrees.RANGES, origin).readRoot(in, catalog, false).entries;
    Fields.varint(in); // Two estimates, which nothing holds to a value.
    Fields.varint(in);
    growthTag = Fields.varint(in);
  }

  void applyTo(NavigableMap<String, String> entries, Set<Feature> features) {
    features.add(Feature.STRATUM);
    int before = entries.size();
    ranges.forEach(
        (from, to) -> {
          String next = ranges.higherKey(from);
          assertThat(to.isEmpty() || from.compareTo(to) < 0).as("not empty").isTrue();
          assertThat(next == null || (!to.isEmpty() && to.compareTo(next) <= 0)).isTrue();
          within(entries, from, to).clear();
          features.add(to.isEmpty() ? Feature.REMOVED_RANGE_WITHOUT_END : Feature.REMOVED_RANGE);
          if (within(changes, from, to).values().stream().anyMatch(value -> value != null)) {
            features.add(Feature.ENTRY_WITHIN_REMOVED_RANGE);
          }
        });
    changes.forEach((key, value) -> entries.compute(key, (same, old) -> value));
    long growth = entries.size() - (long) before;
    if (growthTag == 0) {
      features.add(Feature.UNKNOWN_GROWTH);
      return;
    }
    assertThat(growthTag).as("growth").isEqualTo(growth >= 0 ? 2 * growth + 1 : -2 * growth);
    if (growth != 0) {
      features.add(growth > 0 ? Feature.POSITIVE_GROWTH : Feature.NEGATIVE_GROWTH);
    }
  }

  private static Map<String, String> within(
      NavigableMap<String, String> entries, String from, String to) {
    return to.isEmpty() ? entries.tailMap(from) : entries.subMap(from, to);
  }
}
