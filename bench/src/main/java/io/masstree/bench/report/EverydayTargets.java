package io.masstree.bench.report;

import static io.masstree.bench.memory.MemoryStructure.MASSTREE;
import static io.masstree.bench.memory.MemoryStructure.SKIP_LIST;
import static io.masstree.bench.report.Scorecard.Bound.atMost;

import io.masstree.bench.jmh.EverydayCall;
import io.masstree.bench.report.Measurement.Keys;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The targets for the calls of a program that was written for the skip list. */
final class EverydayTargets {
  private static final Predicate<Keys> STATED = keys -> keys.size() == Targets.EVERYDAY_KEYS;

  private EverydayTargets() {}

  static Stream<Table> tables(Figures all) {
    Figures calls = all.topic(Topic.EVERYDAY);
    Scorecard skipList =
        new Scorecard("Everyday calls, time over " + SKIP_LIST + "'s", calls, STATED);
    for (EverydayCall call : EverydayCall.values()) {
      String metric = call.title();
      skipList.add(
          metric,
          atMost(2),
          f -> f.metric(metric).of(MASSTREE).over(f.metric(metric).of(SKIP_LIST)));
    }
    return Stream.of(skipList.byKeys());
  }
}
