package io.masstree.cli;

import io.masstree.OrderedMap;
import io.masstree.collections.KeyRange;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select keys. Given together, they select the keys that pass all of them. */
final class RangeOptions {
  @Option(names = "--prefix", paramLabel = "P", description = "Only keys that start with P.")
  private String prefix = "";

  @Option(names = "--from", paramLabel = "K", description = "Only keys from K on, K included.")
  private String from = "";

  @Option(names = "--to", paramLabel = "K", description = "Only keys below K.")
  private @Nullable String to;

  /** Counts the selected keys. A store counts a prefix from its index, but walks a range. */
  long count(OrderedMap<byte[]> map, HexOption hex) {
    if (!from.isEmpty() || to != null) {
      return select(map, hex).size();
    }
    return prefix.isEmpty() ? map.size() : map.countPrefix(hex.parse("--prefix", prefix));
  }

  OrderedMap<byte[]> select(OrderedMap<byte[]> map, HexOption hex) {
    byte[] low = hex.parse("--from", from);
    return map.range(low, upperBound(low, hex)).prefix(hex.parse("--prefix", prefix));
  }

  /** Returns the selected keys of a collection. */
  KeyRange<byte[]> keys(HexOption hex) {
    byte[] low = hex.parse("--from", from);
    byte[] high = upperBound(low, hex);
    KeyRange<byte[]> range;
    if (high != null) {
      range = KeyRange.between(low, high);
    } else {
      range = from.isEmpty() ? KeyRange.all() : KeyRange.atLeast(low);
    }
    return prefix.isEmpty() ? range : range.withPrefix(hex.parse("--prefix", prefix));
  }

  private byte @Nullable [] upperBound(byte[] low, HexOption hex) {
    byte[] high = to == null ? null : hex.parse("--to", to);
    if (high != null && Arrays.compareUnsigned(low, high) > 0) {
      throw CommandException.badInput(
          "--from "
              + hex.quote(low)
              + " is above --to "
              + hex.quote(high)
              + "; --from is the lower bound, also with --reverse");
    }
    return high;
  }
}
