package io.masstree.persistence;

import io.masstree.persistence.engine.Resources;

/**
 * A page cache, a write budget and background threads, for any number of stores to share. Stores
 * use the {@link #shared} ones unless they are {@linkplain StoreOptions.Builder#resources given}
 * others. There is nothing to close: the cache empties and the threads end as the stores close.
 *
 * <pre>{@code
 * StoreResources resources = StoreResources.withMemory(256 << 20);
 * StoreOptions options = StoreOptions.builder().mode(Mode.PAGED).resources(resources).build();
 * }</pre>
 */
public final class StoreResources {
  private static final long DEFAULT_CACHE_BYTES = 256 << 20;
  private static final long DEFAULT_WRITE_BYTES = 64 << 20;
  private static final int HEAP_SHARES_PER_CACHE = 8;
  private static final int HEAP_SHARES_PER_WRITE_BUDGET = 32;
  private static final int DEFAULT_THREADS_PER_KIND = 2;

  /**
   * Changes take about twice their log in heap, and as many again wait beside those being saved.
   */
  private static final int HEAP_PER_WRITE_BYTE = 4;

  private static final long MIN_MEMORY_BYTES = 64 << 10;

  private static final StoreResources SHARED =
      of(
          withinHeap(DEFAULT_CACHE_BYTES, HEAP_SHARES_PER_CACHE),
          withinHeap(DEFAULT_WRITE_BYTES, HEAP_SHARES_PER_WRITE_BUDGET),
          DEFAULT_THREADS_PER_KIND);

  private final long cacheBytes;
  private final long writeBytes;
  final Resources parts;

  private StoreResources(long cacheBytes, long writeBytes, int threadsPerKind) {
    this.cacheBytes = cacheBytes;
    this.writeBytes = writeBytes;
    this.parts = Resources.of(cacheBytes, writeBytes, threadsPerKind);
  }

  /**
   * Returns the default resources: a cache of 256 MiB, or an eighth of the heap if that is less; a
   * write budget of 64 MiB, or a 32nd of the heap; and two threads for each kind of work.
   */
  public static StoreResources shared() {
    return SHARED;
  }

  /**
   * Returns new resources for which paged stores take about so much heap, at least 64 KiB: half for
   * the cache, and half for the changes that are not in pages yet.
   */
  public static StoreResources withMemory(long bytes) {
    if (bytes < MIN_MEMORY_BYTES) {
      throw new IllegalArgumentException(
          "the memory must be at least " + MIN_MEMORY_BYTES + " bytes, not " + bytes);
    }
    return of(bytes / 2, bytes / 2 / HEAP_PER_WRITE_BYTE, DEFAULT_THREADS_PER_KIND);
  }

  /**
   * Returns new resources.
   *
   * @param cacheBytes the size of the page cache, at least 4 KiB
   * @param writeBytes the amount of log, over all stores, at which those with the most are
   *     checkpointed; at least 4 KiB. Their writers are slowed beyond it, and wait at twice as much
   * @param threadsPerKind the most threads for each of syncs, checkpoints and merges
   */
  public static StoreResources of(long cacheBytes, long writeBytes, int threadsPerKind) {
    if (threadsPerKind < 1) {
      throw new IllegalArgumentException("threadsPerKind must be positive, not " + threadsPerKind);
    }
    return new StoreResources(
        StoreOptions.checkBytes("cacheBytes", cacheBytes),
        StoreOptions.checkBytes("writeBytes", writeBytes),
        threadsPerKind);
  }

  private static long withinHeap(long bytes, int shares) {
    return Math.min(bytes, Runtime.getRuntime().maxMemory() / shares);
  }

  /** Returns the size of the page cache. */
  public long cacheBytes() {
    return cacheBytes;
  }

  /** Returns the amount of log, over all stores, that starts checkpoints. */
  public long writeBytes() {
    return writeBytes;
  }
}
