package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.persistence.OpenShards.Handle;
import io.masstree.persistence.ShardManifest.Shard;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A cursor over all shards. The manifest says which shard has the answer to a move, so a move opens
 * no other. Its position is its key, so it holds no shard open between calls.
 */
final class ShardCursor implements Cursor<byte[]> {
  private enum Place {
    UNPLACED,
    ON_ENTRY,
    BEFORE_FIRST,
    AFTER_LAST
  }

  private final OpenShards shards;
  private final List<Shard> list;
  private Place place = Place.UNPLACED;
  private int index;
  private byte[] key = {};

  /** The shard that {@link #inner} was made for. If it is still open, that is on the key. */
  private @Nullable Handle handle;

  private @Nullable Cursor<byte[]> inner;

  ShardCursor(OpenShards shards) {
    this.shards = shards;
    this.list = shards.list();
    shards.checkOpen();
  }

  @Override
  public boolean first() {
    return move(0, Cursor::first);
  }

  @Override
  public boolean last() {
    return list.isEmpty() ? leave(Place.BEFORE_FIRST) : move(list.size() - 1, Cursor::last);
  }

  @Override
  public boolean next() {
    return switch (place) {
      case UNPLACED, BEFORE_FIRST -> first();
      case AFTER_LAST -> leave(place);
      case ON_ENTRY ->
          Arrays.equals(key, list.get(index).lastKey)
              ? move(index + 1, Cursor::first)
              : step(Cursor::next);
    };
  }

  @Override
  public boolean previous() {
    return switch (place) {
      case UNPLACED, AFTER_LAST -> last();
      case BEFORE_FIRST -> leave(place);
      case ON_ENTRY ->
          Arrays.equals(key, list.get(index).firstKey)
              ? move(index - 1, Cursor::last)
              : step(Cursor::previous);
    };
  }

  @Override
  public boolean seek(byte[] target) {
    return move(ceiling(target), cursor -> cursor.seek(target));
  }

  @Override
  public boolean seekHigher(byte[] target) {
    int at = ceiling(target);
    boolean endsShard = at < list.size() && Arrays.equals(target, list.get(at).lastKey);
    return move(endsShard ? at + 1 : at, cursor -> cursor.seekHigher(target));
  }

  @Override
  public boolean seekFloor(byte[] target) {
    int at = ceiling(target);
    boolean within = at < list.size() && Arrays.compareUnsigned(list.get(at).firstKey, target) <= 0;
    return move(within ? at : at - 1, cursor -> cursor.seekFloor(target));
  }

  @Override
  public boolean seekLower(byte[] target) {
    int at = ceiling(target);
    boolean within = at < list.size() && Arrays.compareUnsigned(list.get(at).firstKey, target) < 0;
    return move(within ? at : at - 1, cursor -> cursor.seekLower(target));
  }

  private int ceiling(byte[] target) {
    return shards.ceiling(Objects.requireNonNull(target, "key"));
  }

  private boolean step(Predicate<Cursor<byte[]>> motion) {
    Handle retained = shards.retain(index);
    try {
      return arrive(retained, index, onKey(retained), motion);
    } finally {
      retained.release();
    }
  }

  /** Seeks in one shard, or leaves the entries if {@code shard} is beyond either end. */
  private boolean move(int shard, Predicate<Cursor<byte[]>> motion) {
    if (shard < 0 || shard == list.size()) {
      return leave(shard < 0 ? Place.BEFORE_FIRST : Place.AFTER_LAST);
    }
    Handle retained = shards.retain(shard);
    try {
      Cursor<byte[]> cursor = retained == handle && inner != null ? inner : retained.map.cursor();
      return arrive(retained, shard, cursor, motion);
    } finally {
      retained.release();
    }
  }

  private boolean arrive(
      Handle retained, int shard, Cursor<byte[]> cursor, Predicate<Cursor<byte[]>> motion) {
    if (!motion.test(cursor)) {
      throw new StoreException(list.get(shard) + " has changed since its manifest was written");
    }
    key = cursor.key();
    index = shard;
    handle = retained;
    inner = cursor;
    place = Place.ON_ENTRY;
    return true;
  }

  private boolean leave(Place end) {
    shards.checkOpen();
    place = end;
    return false;
  }

  /** Returns a cursor on the key, which is a new one if the shard was closed and opened again. */
  private Cursor<byte[]> onKey(Handle retained) {
    if (retained != handle) {
      arrive(retained, index, retained.map.cursor(), cursor -> cursor.seek(key));
    }
    return Objects.requireNonNull(inner);
  }

  @Override
  public int keyLength() {
    checkOnEntry();
    return key.length;
  }

  @Override
  public int copyKey(byte[] buffer, int offset) {
    checkOnEntry();
    System.arraycopy(key, 0, buffer, offset, key.length);
    return key.length;
  }

  @Override
  public byte[] value() {
    checkOnEntry();
    Handle retained = shards.retain(index);
    try {
      return onKey(retained).value();
    } finally {
      retained.release();
    }
  }

  @Override
  public byte[] put(byte[] newKey, byte[] value) {
    throw shards.readOnly();
  }

  @Override
  public byte[] remove() {
    throw shards.readOnly();
  }

  private void checkOnEntry() {
    shards.checkOpen();
    if (place != Place.ON_ENTRY) {
      throw new IllegalStateException("the cursor is not on an entry");
    }
  }
}
