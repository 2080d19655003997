package io.masstree.bench.report;

import static io.masstree.bench.memory.MemoryStructure.MASSTREE;
import static io.masstree.bench.memory.MemoryStructure.RELEASE;
import static io.masstree.bench.memory.MemoryStructure.SKIP_LIST;
import static io.masstree.bench.report.Scorecard.Bound.atMost;

import io.masstree.bench.jmh.EverydayCall;
import io.masstree.bench.memory.MemoryStructure;
import io.masstree.bench.report.Measurement.Keys;
import java.util.stream.Stream;

/** The targets for the calls of a program that was written for the skip list. */
final class EverydayTargets {
  private EverydayTargets() {}

  static Stream<Table> tables(Figures all) {
    Figures calls = all.topic(Topic.EVERYDAY);
    return Stream.of(over(SKIP_LIST, 2, calls), over(RELEASE, 1, calls));
  }

  private static boolean isStated(Keys keys) {
    return keys.size() == Targets.EVERYDAY_KEYS;
  }

  private static Table over(MemoryStructure peer, double limit, Figures calls) {
    Scorecard card =
        new Scorecard("Everyday calls, time over " + peer + "'s", calls, EverydayTargets::isStated);
    for (EverydayCall call : EverydayCall.values()) {
      String metric = call.title();
      card.add(
          metric,
          atMost(limit),
          f -> f.metric(metric).of(MASSTREE).over(f.metric(metric).of(peer)));
    }
    return card.byKeys();
  }
}
