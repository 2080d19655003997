package io.masstree.bench;

import java.util.Locale;

/** A part of a suite that can run by itself. The targets need those up to {@link #FORKS}. */
enum Group {
  ORDERS,
  EVERYDAY,
  MAIN,
  CURSORS,
  THREADS,
  PEERS,
  DOUBLING,
  STRINGS,
  STORE,
  COMMITS,
  TRANSACTIONS,
  UPKEEP,
  LOAD,
  LARGE,
  HUGE,
  FORKS,
  OPERATIONS,
  PREFIXES,
  VERSIONS,
  YCSB;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
