package io.masstree.persistence;

import io.masstree.Cursor;
import io.masstree.OrderedMap;
import io.masstree.bordernode.Keys;
import io.masstree.persistence.commit.Write;
import io.masstree.persistence.engine.TransactionState;
import io.masstree.persistence.map.Workspace;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.KeyOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A map within a transaction. It checks the arguments, and copies them, as a store's map does. */
final class TransactionMap implements OrderedMap<byte[]> {
  private final TransactionState state;
  private final TransactionState.OpenMap map;

  TransactionMap(TransactionState state, TransactionState.OpenMap map) {
    this.state = state;
    this.map = map;
  }

  @Override
  public boolean isReadOnly() {
    return map.isReadOnly();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return state.read(map).get(Objects.requireNonNull(key, "key"));
  }

  @Override
  public boolean containsKey(byte[] key) {
    return state.read(map).containsKey(Objects.requireNonNull(key, "key"));
  }

  @Override
  public long size() {
    return state.read(map).size();
  }

  @Override
  public long countPrefix(byte[] prefix) {
    return state.read(map).count(new Range(prefix.clone(), Keys.prefixEnd(prefix)));
  }

  @Override
  public Cursor<byte[]> cursor() {
    return state.read(map).cursor(this, state::checkOpen);
  }

  @Override
  public byte @Nullable [] put(byte[] key, byte[] value) {
    Workspace workspace = state.write(map);
    Write.checkLimits(key, value);
    byte[] previous = workspace.get(key);
    workspace.write(key, value.clone());
    return previous;
  }

  @Override
  public void set(byte[] key, byte[] value) {
    Workspace workspace = state.write(map);
    Write.checkLimits(key, value);
    workspace.write(key, value.clone());
  }

  @Override
  public byte @Nullable [] remove(byte[] key) {
    Workspace workspace = state.write(map);
    byte[] previous = workspace.get(Objects.requireNonNull(key, "key"));
    if (previous != null) {
      workspace.write(key, null);
    }
    return previous;
  }

  @Override
  public void delete(byte[] key) {
    Workspace workspace = state.write(map);
    if (Objects.requireNonNull(key, "key").length <= MAX_KEY_LENGTH) {
      workspace.write(key, null);
    }
  }

  @Override
  public boolean compareAndSet(byte[] key, byte @Nullable [] expected, byte @Nullable [] update) {
    state.write(map);
    if (update != null) {
      Write.checkLimits(key, update);
    }
    if (expected == null ? containsKey(key) : !Arrays.equals(get(key), expected)) {
      return false;
    }
    if (update != null) {
      set(key, update);
    } else if (expected != null) {
      delete(key);
    }
    return true;
  }

  @Override
  public long removeRange(byte[] from, byte @Nullable [] to) {
    Workspace workspace = state.write(map);
    Range range = Write.checkRange(from, to);
    if (!Arrays.equals(range.to, KeyOrder.successor(range.from))) {
      return workspace.removeRange(range);
    }
    // A key set removes this way, and one key needs no fork at the commit.
    boolean isThere = workspace.containsKey(range.from);
    if (isThere) {
      workspace.write(range.from, null);
    }
    return isThere ? 1 : 0;
  }

  @Override
  public void putAll(List<byte[]> keys, List<? extends byte[]> values) {
    Workspace workspace = state.write(map);
    StoreMap.checkSameSize(keys, values);
    var checked = values.iterator();
    keys.forEach(key -> Write.checkLimits(key, checked.next()));
    Iterator<? extends byte[]> value = values.iterator();
    keys.forEach(key -> workspace.write(key, copy(value.next())));
  }

  private static byte[] copy(byte[] value) {
    return value.clone();
  }

  @Override
  public String toString() {
    return "TransactionMap[" + map.name() + "]";
  }
}
