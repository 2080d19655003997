package io.masstree.bench;

import io.masstree.bench.report.Targets;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** A choice of groups, sizes, JVMs and passes. */
enum Suite {
  /** Under five minutes, on fewer keys and in one JVM a case. */
  QUICK,
  /** Every numeric target, at its stated size. */
  TARGETS,
  /** Every group on every key set, with more passes. */
  FULL,
  /** Every group on a few keys: shows that all runs, and measures nothing of use. */
  SMOKE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  Set<Group> groups() {
    return switch (this) {
      case QUICK ->
          EnumSet.of(
              Group.MAIN,
              Group.PEERS,
              Group.THREADS,
              Group.ORDERS,
              Group.EVERYDAY,
              Group.OPERATIONS,
              Group.STORE);
      case TARGETS -> EnumSet.range(Group.ORDERS, Group.FORKS);
      case FULL, SMOKE -> EnumSet.allOf(Group.class);
    };
  }

  Duration warmUp() {
    return switch (this) {
      case QUICK -> Duration.ofSeconds(2);
      case TARGETS -> Duration.ofSeconds(4);
      case FULL -> Duration.ofSeconds(5);
      case SMOKE -> Duration.ofMillis(1);
    };
  }

  int mostKeys() {
    return switch (this) {
      case QUICK -> 200_000;
      case SMOKE -> 8_000;
      case TARGETS, FULL -> Integer.MAX_VALUE;
    };
  }

  /** Returns in how many JVMs each case runs. */
  int jvms() {
    return this == TARGETS || this == FULL ? Targets.JVMS : 1;
  }

  /** Returns the passes in each JVM of a case that can afford {@code most}. */
  int passes(int most) {
    return switch (this) {
      case QUICK -> Math.min(most, 3);
      case TARGETS, SMOKE -> 1;
      case FULL -> most;
    };
  }
}
