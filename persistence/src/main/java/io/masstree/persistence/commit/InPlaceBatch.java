package io.masstree.persistence.commit;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.PendingBatch;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts and removals that take effect at one instant, and are written to the live trees afterwards.
 * If an error stops the writer, the next thread that needs one of the maps goes on from there.
 */
final class InPlaceBatch implements PendingBatch {
  /** Fewer puts in a row gain nothing from going down the tree together. */
  private static final int MIN_RUN = 8;

  private static final int MAX_RUN = 1024;

  private final List<Write> writes;
  private final WriteIndex index;
  private volatile boolean shown;

  /** Guards the fields below it. */
  private final Mutex lock = new Mutex();

  /** Where each map's writes go, once they have begun. */
  private final IdentityHashMap<MapSlot, Contents> targets = new IdentityHashMap<>(2);

  private int applied;

  InPlaceBatch(List<Write> writes) {
    this.writes = writes;
    this.index = new WriteIndex(writes);
  }

  /** Makes the batch take effect, or on an error leaves no trace. It needs the commit lock. */
  void show() {
    MapSlot last = null;
    for (int i = 0; i < writes.size(); i++) {
      MapSlot slot = writes.get(i).slot;
      if (slot != last) {
        slot.contents(); // Finishes a batch that an error has cut short.
        slot.attach(this);
        last = slot;
      }
    }
    shown = true;
  }

  @Override
  public boolean isShown() {
    return shown;
  }

  @Override
  public int indexOf(MapSlot slot, byte[] key) {
    return index.find(slot, key);
  }

  @Override
  public byte @Nullable [] valueAt(int place) {
    return writes.get(place).value;
  }

  @Override
  public void finish() {
    lock.runOutOfTurn(this::applyRest);
  }

  /** Blind writes can be made twice, so a run that an error cut short starts again. */
  private void applyRest() {
    while (applied < writes.size()) {
      Write first = writes.get(applied);
      Contents target = targets.computeIfAbsent(first.slot, MapSlot::beginBatch);
      int end = endOfPuts(first.slot);
      if (end - applied < MIN_RUN) {
        target.writeBlind(first.key, first.value);
        applied++;
      } else {
        setAll(target, writes.subList(applied, end));
        applied = end;
      }
    }
    targets.forEach((slot, target) -> slot.detach(this, target));
  }

  private int endOfPuts(MapSlot slot) {
    int limit = Math.min(writes.size(), applied + MAX_RUN);
    int end = applied;
    while (end < limit && writes.get(end).slot == slot && writes.get(end).value != null) {
      end++;
    }
    return end;
  }

  private static void setAll(Contents target, List<Write> puts) {
    List<byte[]> keys = new ArrayList<>(puts.size());
    List<byte[]> values = new ArrayList<>(puts.size());
    for (Write put : puts) {
      keys.add(put.key);
      values.add(Objects.requireNonNull(put.value));
    }
    target.setAll(keys, values);
  }
}
