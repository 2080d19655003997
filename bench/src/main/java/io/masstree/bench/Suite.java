package io.masstree.bench;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** A choice of groups, sizes and passes. */
enum Suite {
  /** Under five minutes, on fewer keys. */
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
              Group.MAIN, Group.PEERS, Group.THREADS, Group.ORDERS, Group.OPERATIONS, Group.STORE);
      case TARGETS -> EnumSet.range(Group.MAIN, Group.FORKS);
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

  /** Returns the passes of a case that gets {@code standard} in the targets suite. */
  int passes(int standard) {
    return switch (this) {
      case QUICK -> Math.min(standard, 3);
      case TARGETS -> standard;
      case FULL -> Math.max(3, 2 * standard);
      case SMOKE -> 1;
    };
  }
}
