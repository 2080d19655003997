package io.masstree.persistence;

import io.masstree.persistence.engine.Resources;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * How to open a store. No option is kept in its files, so each open may choose anew.
 *
 * <pre>{@code
 * StoreOptions options = StoreOptions.builder().mode(Mode.PAGED).cacheBytes(32 << 20).build();
 * }</pre>
 */
public final class StoreOptions {
  /** Where a store keeps its entries while it is open. */
  public enum Mode {
    /** All in Masstrees, which opening builds from the pages. Reads never touch the disk. */
    RESIDENT,
    /** Only the changes since the last checkpoint. The rest is read through a bounded cache. */
    PAGED
  }

  private static final long RESIDENT_CACHE_BYTES = 4 << 20;
  private static final long SHARED = 0;
  private static final long MIN_BYTES = 4 << 10;
  private static final Duration MAX_INTERVAL = Duration.ofDays(36_500);

  private final Mode mode;
  private final Durability durability;
  private final Duration syncInterval;
  private final boolean readOnly;
  private final boolean createIfMissing;
  private final long cacheBytes;
  private final long checkpointBytes;
  private final Duration checkpointInterval;
  private final Compression compression;
  private final StoreResources resources;
  private final @Nullable String jmxName;

  private StoreOptions(Builder builder) {
    mode = builder.mode;
    durability = builder.durability;
    syncInterval = builder.syncInterval;
    readOnly = builder.readOnly;
    createIfMissing = builder.createIfMissing && !readOnly;
    cacheBytes = builder.cacheBytes;
    checkpointBytes = builder.checkpointBytes;
    checkpointInterval = builder.checkpointInterval;
    compression = builder.compression;
    resources = builder.resources;
    jmxName = builder.jmxName;
  }

  /** Returns the options of a resident store that syncs each commit and is created if missing. */
  public static StoreOptions defaults() {
    return builder().build();
  }

  /** Returns a builder that starts from the {@link #defaults}. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns where the entries are kept. */
  public Mode mode() {
    return mode;
  }

  /** Returns the level of the commits that do not name one. */
  public Durability durability() {
    return durability;
  }

  /** Returns the longest time from a commit that is not synced to the start of its sync. */
  public Duration syncInterval() {
    return syncInterval;
  }

  /** Returns whether the store is opened for reading only. */
  public boolean readOnly() {
    return readOnly;
  }

  /** Returns whether a missing store is created. */
  public boolean createIfMissing() {
    return createIfMissing;
  }

  /**
   * Returns the size of the page cache, be it shared or the store's own. A resident store takes a
   * little of the shared one, for its checkpoints.
   */
  public long cacheBytes() {
    if (mode == Mode.RESIDENT) {
      return RESIDENT_CACHE_BYTES;
    }
    return cacheBytes == SHARED ? resources.cacheBytes() : cacheBytes;
  }

  /** Returns the amount of log that starts a checkpoint, be it shared or the store's own. */
  public long checkpointBytes() {
    return checkpointBytes == SHARED ? resources.writeBytes() : checkpointBytes;
  }

  /** Returns the longest time from a commit to the start of a checkpoint. */
  public Duration checkpointInterval() {
    return checkpointInterval;
  }

  /** Returns how the pages that the store writes are compressed. */
  public Compression compression() {
    return compression;
  }

  /** Returns the cache, write budget and threads that the store shares with others. */
  public StoreResources resources() {
    return resources;
  }

  /** Returns the name under which JMX shows the store's metrics, if it does. */
  public Optional<String> jmxName() {
    return Optional.ofNullable(jmxName);
  }

  /** Returns what one opening draws on: the shared parts, but for those that have a size here. */
  Resources parts() {
    Resources parts = resources.parts;
    parts = cacheBytes == SHARED ? parts : parts.withOwnCache(cacheBytes);
    return checkpointBytes == SHARED ? parts : parts.withOwnWriteBudget(checkpointBytes);
  }

  static long checkBytes(String option, long bytes) {
    if (bytes < MIN_BYTES) {
      throw new IllegalArgumentException(
          option + " must be at least " + MIN_BYTES + ", not " + bytes);
    }
    return bytes;
  }

  /** Collects options. A bad value or a conflict is an {@link IllegalArgumentException}. */
  public static final class Builder {
    private Mode mode = Mode.RESIDENT;
    private Durability durability = Durability.SYNCED;
    private Duration syncInterval = Duration.ofMillis(200);
    private boolean readOnly;
    private boolean createIfMissing = true;
    private long cacheBytes = SHARED;
    private long checkpointBytes = SHARED;
    private Duration checkpointInterval = Duration.ofMinutes(1);
    private Compression compression = Compression.LZ4;
    private StoreResources resources = StoreResources.shared();
    private @Nullable String jmxName;
    private final Set<String> setForWriting = new TreeSet<>();

    private Builder() {}

    /** Sets where the entries are kept. The default is {@link Mode#RESIDENT}. */
    public Builder mode(Mode mode) {
      this.mode = Objects.requireNonNull(mode, "mode");
      return this;
    }

    /** Sets the level of commits that name none. The default is {@link Durability#SYNCED}. */
    public Builder durability(Durability durability) {
      this.durability = Objects.requireNonNull(durability, "durability");
      return forWriting("durability");
    }

    /** Sets how soon a sync starts after a flushed or buffered commit. The default is 200 ms. */
    public Builder syncInterval(Duration interval) {
      syncInterval = checkInterval("syncInterval", interval);
      return forWriting("syncInterval");
    }

    /**
     * Opens the store for reading only, which any number of processes may do beside one writer. It
     * is then never created, and the options for writing may not be set.
     */
    public Builder readOnly(boolean readOnly) {
      this.readOnly = readOnly;
      return this;
    }

    /** Sets whether to create a store in a missing or empty directory. The default is true. */
    public Builder createIfMissing(boolean create) {
      createIfMissing = create;
      setForWriting.remove("createIfMissing");
      return create ? forWriting("createIfMissing") : this;
    }

    /**
     * Gives a paged store a cache of its own, of at least 4 KiB. By default it shares that of its
     * {@link #resources}.
     */
    public Builder cacheBytes(long bytes) {
      cacheBytes = checkBytes("cacheBytes", bytes);
      return this;
    }

    /**
     * Sets the amount of log that starts a checkpoint, at least 4 KiB. Writers are slowed beyond
     * it, and wait at twice as much. The store then stands outside the write budget of its {@link
     * #resources}, which by default it shares.
     */
    public Builder checkpointBytes(long bytes) {
      checkpointBytes = checkBytes("checkpointBytes", bytes);
      return forWriting("checkpointBytes");
    }

    /** Sets how soon a checkpoint starts after a commit. The default is one minute. */
    public Builder checkpointInterval(Duration interval) {
      checkpointInterval = checkInterval("checkpointInterval", interval);
      return forWriting("checkpointInterval");
    }

    /**
     * Sets how to compress what checkpoints, merges, bulk loads, compactions and backups write from
     * now on. The default is {@link Compression#LZ4}.
     */
    public Builder compression(Compression compression) {
      this.compression = Objects.requireNonNull(compression, "compression");
      return forWriting("compression");
    }

    /**
     * Sets the cache, write budget and threads that the store shares with others. The default is
     * {@link StoreResources#shared}. {@link #cacheBytes} and {@link #checkpointBytes} win over it.
     */
    public Builder resources(StoreResources resources) {
      this.resources = Objects.requireNonNull(resources, "resources");
      return this;
    }

    /**
     * Shows the store's {@linkplain Store#metrics metrics} in the platform's JMX server while it is
     * open, as {@code io.masstree:type=Store,name=NAME}. No two open stores may have one name.
     */
    public Builder jmxName(String name) {
      if (Objects.requireNonNull(name, "name").isEmpty()) {
        throw new IllegalArgumentException("jmxName must not be empty");
      }
      jmxName = name;
      return this;
    }

    /** Returns the options, unless they conflict. */
    public StoreOptions build() {
      if (readOnly && !setForWriting.isEmpty()) {
        throw new IllegalArgumentException(
            "readOnly conflicts with " + String.join(", ", setForWriting));
      }
      if (cacheBytes != SHARED && mode != Mode.PAGED) {
        throw new IllegalArgumentException("cacheBytes needs the mode PAGED");
      }
      return new StoreOptions(this);
    }

    private Builder forWriting(String option) {
      setForWriting.add(option);
      return this;
    }

    private static Duration checkInterval(String option, Duration interval) {
      if (Objects.requireNonNull(interval, option).isNegative() || interval.isZero()) {
        throw new IllegalArgumentException(option + " must be positive, not " + interval);
      }
      // Longer ones mean never, and would overflow as nanoseconds.
      return interval.compareTo(MAX_INTERVAL) > 0 ? MAX_INTERVAL : interval;
    }
  }
}
