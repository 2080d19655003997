package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import io.masstree.persistence.ShardManifest.Shard;
import io.masstree.persistence.tree.KeyOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A folder of shards, such as Spark writes, as one read-only map. It is thread-safe.
 *
 * <pre>{@code
 * try (ShardedMap urls = ShardedMap.open(folder)) {
 *   byte[] title = urls.get(url);
 * }
 * }</pre>
 *
 * <p>A shard is an ordinary store with a range of keys of its own, and a {@link ShardManifest}
 * lists them. Opening reads only the manifest. A shard is opened when it is needed, in paged mode.
 * At most 64 stay open, and together they have a paged store's default cache.
 *
 * <p>The map shows the manifest that was in force when it was opened. After a writer has replaced
 * that, a call that has to open one of the old shards throws {@link StoreException}.
 */
public final class ShardedMap implements OrderedMap<byte[]>, AutoCloseable {
  private static final int MAX_OPEN_SHARDS = 64;

  private final ShardFolder folder;
  private final OpenShards shards;
  private final long size;

  private ShardedMap(ShardFolder folder, int maxOpenShards) {
    long cacheBytes = StoreOptions.builder().mode(StoreOptions.Mode.PAGED).build().cacheBytes();
    this.folder = folder;
    this.shards = new OpenShards(folder, maxOpenShards, cacheBytes);
    this.size = shards.list().stream().mapToLong(Shard::entries).sum();
  }

  /**
   * Opens a folder of shards.
   *
   * @throws StoreMissingException if the folder has no manifest
   * @throws StoreDamagedException if the manifest is damaged
   * @throws StoreException if the disk fails, or the manifest has a newer format
   */
  public static ShardedMap open(Path folder) {
    return open(folder, MAX_OPEN_SHARDS);
  }

  static ShardedMap open(Path folder, int maxOpenShards) {
    return new ShardedMap(ShardFolder.read(folder), maxOpenShards);
  }

  /** Returns whether a folder has a manifest of shards, be it sound or damaged. */
  public static boolean exists(Path folder) {
    return ShardFolder.newestGeneration(folder).isPresent();
  }

  /**
   * Verifies the manifest, each shard as {@link Store#check} does, and that the two agree.
   *
   * @throws StoreMissingException if the folder has no manifest
   */
  public static CheckReport check(Path folder) {
    return check(folder, bytes -> {});
  }

  /** Like {@link #check(Path)}, with a listener that hears the length of each read of a shard. */
  public static CheckReport check(Path folder, LongConsumer bytesRead) {
    return ShardFolder.check(folder, bytesRead);
  }

  /** Returns the list of the shards. */
  public ShardManifest manifest() {
    return folder.manifest();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    int index = shardOf(key);
    return index < 0 ? null : shards.<byte @Nullable []>read(index, map -> map.get(key));
  }

  @Override
  public boolean containsKey(byte[] key) {
    int index = shardOf(key);
    return index >= 0 && shards.read(index, map -> map.containsKey(key));
  }

  /** Returns the shard whose range has the key, or -1. */
  private int shardOf(byte[] key) {
    shards.checkOpen();
    int index = shards.ceiling(Objects.requireNonNull(key, "key"));
    return index < shards.list().size()
            && Arrays.compareUnsigned(shards.list().get(index).firstKey, key) <= 0
        ? index
        : -1;
  }

  @Override
  public long size() {
    shards.checkOpen();
    return size;
  }

  @Override
  public boolean isEmpty() {
    return size() == 0;
  }

  /** Counts from the manifest, and from the indexes of at most two shards. */
  @Override
  public long countPrefix(byte[] prefix) {
    shards.checkOpen();
    byte[] end = Keys.prefixEnd(prefix);
    long count = 0;
    for (int index = shards.ceiling(prefix); index < shards.list().size(); index++) {
      Shard shard = shards.list().get(index);
      if (!KeyOrder.below(shard.firstKey, end)) {
        break;
      }
      boolean whole =
          Arrays.compareUnsigned(shard.firstKey, prefix) >= 0 && KeyOrder.below(shard.lastKey, end);
      count += whole ? shard.entries() : shards.read(index, map -> map.countPrefix(prefix));
    }
    return count;
  }

  @Override
  public Cursor<byte[]> cursor() {
    return new ShardCursor(shards);
  }

  @Override
  public boolean isReadOnly() {
    return true;
  }

  @Override
  public byte[] put(byte[] key, byte[] value) {
    throw shards.readOnly();
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends byte[]> values) {
    throw shards.readOnly();
  }

  @Override
  public byte[] remove(byte[] key) {
    throw shards.readOnly();
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    throw shards.readOnly();
  }

  @Override
  public boolean compareAndSet(byte[] key, byte @Nullable [] expected, byte @Nullable [] update) {
    throw shards.readOnly();
  }

  /** Releases the shards. The map and its cursors then throw {@link IllegalStateException}. */
  @Override
  public void close() {
    shards.close();
  }

  @Override
  public String toString() {
    return "ShardedMap[" + folder.path() + "]";
  }
}
