package io.masstree.server.command;

import io.masstree.persistence.Store;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What the sessions of one server share: the store, the settings, and the counts for INFO. */
public final class Service {
  /** Clients choose their commands by this. The replies are compared with that version's. */
  static final String REDIS_VERSION = "7.0.0";

  public final Store store;
  public final Limits limits;

  public final AtomicInteger connected = new AtomicInteger();
  public final AtomicLong clientMemory = new AtomicLong();
  public final LongAdder rejected = new LongAdder();
  public final LongAdder evicted = new LongAdder();
  public final LongAdder commands = new LongAdder();

  final AtomicLong sessions = new AtomicLong();
  final ScanCursors cursors = new ScanCursors();
  final long startedAt = System.nanoTime();
  final @Nullable Password password;

  public Service(Store store, Limits limits, @Nullable String password) {
    this.store = store;
    this.limits = limits;
    this.password = password == null ? null : new Password(password);
  }
}
