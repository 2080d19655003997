package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The list of the stores that make up a {@link ShardedMap}, for programs that write or copy shards.
 * A folder's manifests are numbered by <i>generation</i>, and the highest is in force.
 *
 * @param textKeys whether the keys were written as text, and so read best as text
 * @param textValues likewise for the values
 * @param shards the shards in key order, with no overlap
 */
public record ShardManifest(boolean textKeys, boolean textValues, List<Shard> shards) {
  /** The name of the map that holds the entries in each shard. */
  public static final String MAP = "default";

  private static final String FILE_PREFIX = "manifest-";
  private static final Pattern FILE_NAME = Pattern.compile(FILE_PREFIX + "[0-7][0-9a-f]{15}");
  private static final int HEX = 16;

  /**
   * Copies the list.
   *
   * @throws IllegalArgumentException if the shards are out of order, overlap or share a path
   */
  public ShardManifest {
    shards = List.copyOf(shards);
    Set<String> paths = new HashSet<>();
    long entries = 0;
    for (int i = 0; i < shards.size(); i++) {
      Shard shard = shards.get(i);
      entries += shard.entries;
      if (i > 0 && Arrays.compareUnsigned(shards.get(i - 1).lastKey, shard.firstKey) >= 0) {
        throw new IllegalArgumentException(
            "the keys of " + shard + " are not all above those of " + shards.get(i - 1));
      } else if (!paths.add(shard.path)) {
        throw new IllegalArgumentException(shard + " is listed twice");
      } else if (entries < 0) {
        throw new IllegalArgumentException("the shards have more entries than a long can count");
      }
    }
  }

  /** Returns the name of the file that holds the manifest of a generation, which counts from 1. */
  public static String fileName(long generation) {
    if (generation < 1) {
      throw new IllegalArgumentException("a generation is at least 1, not " + generation);
    }
    return FILE_PREFIX + String.format(Locale.ROOT, "%016x", generation);
  }

  /** Returns the highest generation of any manifest among the names of a folder's files. */
  public static OptionalLong newestGeneration(Collection<String> fileNames) {
    return fileNames.stream()
        .filter(FILE_NAME.asMatchPredicate())
        .mapToLong(name -> Long.parseLong(name.substring(FILE_PREFIX.length()), HEX))
        .filter(generation -> generation > 0)
        .max();
  }

  /**
   * Reads the bytes of a manifest's file.
   *
   * @param file how errors name the file
   * @throws StoreException if the bytes are damaged, or have a newer format
   */
  public static ShardManifest decode(String file, byte[] bytes) {
    try {
      return ManifestFormat.decode(file, bytes);
    } catch (ManifestFormat.Malformed e) {
      throw new StoreException(file + " is damaged: " + e.getMessage(), e);
    }
  }

  /** Returns the bytes of the manifest's file. */
  public byte[] encode() {
    return ManifestFormat.encode(this);
  }

  /** One store of a sharded map. It is never empty. */
  public static final class Shard {
    /** No part starts with a dot, so that no path leads out of the folder. */
    private static final Pattern PATH_PART = Pattern.compile("[A-Za-z0-9_-][A-Za-z0-9_.-]*");

    private static final int MAX_PATH_LENGTH = 255;

    private final String path;
    private final long entries;
    private final long bytes;

    // Shared within the package, which never changes them.
    final byte[] firstKey;
    final byte[] lastKey;

    /**
     * Describes a store.
     *
     * @param path the store's directory within the folder: up to 255 ASCII letters, digits, dots,
     *     hyphens and underscores, with slashes between parts that do not start with a dot
     * @param bytes the size of the store's files
     * @throws IllegalArgumentException if the path is not of that form, or no map could have such
     *     keys and that many entries
     */
    public Shard(String path, byte[] firstKey, byte[] lastKey, long entries, long bytes) {
      if (path.length() > MAX_PATH_LENGTH
          || !Arrays.stream(path.split("/", -1)).allMatch(PATH_PART.asMatchPredicate())) {
        throw new IllegalArgumentException("the path of a shard must be plain and relative");
      }
      int order = Arrays.compareUnsigned(firstKey, lastKey);
      if (order > 0
          || (order == 0 ? entries != 1 : entries < 2)
          || Math.max(firstKey.length, lastKey.length) > OrderedMap.MAX_KEY_LENGTH
          || bytes < 0) {
        throw new IllegalArgumentException("the shard " + path + " has impossible keys or sizes");
      }
      this.path = path;
      this.firstKey = firstKey.clone();
      this.lastKey = lastKey.clone();
      this.entries = entries;
      this.bytes = bytes;
    }

    /** Returns the store's directory, relative to the folder, with slashes between its parts. */
    public String path() {
      return path;
    }

    /** Returns a copy of the least key. */
    public byte[] firstKey() {
      return firstKey.clone();
    }

    /** Returns a copy of the greatest key. */
    public byte[] lastKey() {
      return lastKey.clone();
    }

    /** Returns the number of entries. */
    public long entries() {
      return entries;
    }

    /** Returns the size of the store's files when it was written. */
    public long bytes() {
      return bytes;
    }

    /**
     * Returns whether a store's {@linkplain #MAP map} has the size and the first and last key that
     * are listed here. If not, the shard was changed or exchanged.
     */
    public boolean describes(Store store) {
      StoreMap map = store.findMap(MAP).orElse(null);
      if (map == null || map.size() != entries) {
        return false;
      }
      Cursor<byte[]> cursor = map.cursor();
      return cursor.first()
          && Arrays.equals(cursor.key(), firstKey)
          && cursor.last()
          && Arrays.equals(cursor.key(), lastKey);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Shard that
          && path.equals(that.path)
          && entries == that.entries
          && bytes == that.bytes
          && Arrays.equals(firstKey, that.firstKey)
          && Arrays.equals(lastKey, that.lastKey);
    }

    @Override
    public int hashCode() {
      return path.hashCode();
    }

    @Override
    public String toString() {
      return "the shard " + path;
    }
  }
}
