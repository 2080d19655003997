package io.masstree.persistence.map;

import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import io.masstree.persistence.stratum.Range;
import io.masstree.persistence.tree.CheckpointExpiredException;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map's identity, through which readers find its current contents without a lock.
 *
 * <p>Readers pin no checkpoint. The one under the current contents is always alive, so a reader
 * whose checkpoint expires starts again on newer contents. A commit lock guards the writing
 * methods.
 */
public final class MapSlot {
  /** Contents that become current for several maps at the instant when one flag is set. */
  private static final class Handover {
    final MapSlot slot;
    final Contents next;
    final @Nullable Handover earlier;

    /** The first handover of those that go together, whose flag stands for all. */
    final Handover first;

    volatile boolean done;

    Handover(MapSlot slot, Contents next, @Nullable Handover earlier) {
      this.slot = slot;
      this.next = next;
      this.earlier = earlier;
      this.first = earlier == null ? this : earlier.first;
    }
  }

  private final String name;
  private volatile MapSettings settings;
  private volatile @Nullable Contents contents;
  private volatile @Nullable Handover handover;
  private volatile String whyClosed = "";
  private boolean stored;
  private volatile boolean loading;

  /** Makes a slot for a map that is not in the page file yet. */
  public MapSlot(String name, MapSettings settings, Contents contents) {
    this.name = name;
    this.settings = settings;
    this.contents = contents;
  }

  /**
   * Replaces the contents of several maps, all at one instant for every reader. An error leaves all
   * as they were, since nothing is allocated or called once the first map is touched.
   */
  public static void publish(Map<MapSlot, Contents> replacements) {
    Handover last = null;
    for (Map.Entry<MapSlot, Contents> replacement : replacements.entrySet()) {
      last = new Handover(replacement.getKey(), replacement.getValue(), last);
    }
    for (Handover each = last; each != null; each = each.earlier) {
      each.slot.handover = each;
    }
    if (last != null) {
      last.first.done = true;
    }
    for (Handover each = last; each != null; each = each.earlier) {
      each.slot.contents = each.next;
      each.slot.handover = null;
    }
  }

  /** Replaces the contents of this map. */
  public void publish(Contents next) {
    contents = next;
  }

  public String name() {
    return name;
  }

  public MapSettings settings() {
    return settings;
  }

  /** Throws {@link UnsupportedOperationException} if the map is a snapshot. */
  public void checkWritable() {
    if (settings.readOnly()) {
      throw new UnsupportedOperationException("the map '" + name + "' is a read-only snapshot");
    }
  }

  public void configure(MapSettings newSettings) {
    settings = newSettings;
  }

  /**
   * Returns the current contents.
   *
   * @throws IllegalStateException if the map was dropped or closed
   */
  public Contents contents() {
    Handover pending = handover;
    Contents current = pending != null && pending.first.done ? pending.next : contents;
    if (current == null) {
      throw new IllegalStateException(whyClosed);
    }
    return current;
  }

  /** Returns a copy of the value of {@code key}, or null. */
  public byte @Nullable [] get(byte[] key) {
    while (true) {
      Contents current = contents();
      try {
        return current.get(key);
      } catch (CheckpointExpiredException e) {
        requireReplaced(current, e);
      }
    }
  }

  public boolean containsKey(byte[] key) {
    return ask(current -> current.containsKey(key) ? 1 : 0) == 1;
  }

  public long size() {
    return ask(Contents::size);
  }

  /** Returns the number of keys in a range. */
  public long count(Range range) {
    return ask(current -> current.count(range));
  }

  /** A second attempt pins its checkpoint, or a long count might never end between two. */
  private long ask(ToLongFunction<Contents> question) {
    for (boolean pins = false; ; pins = true) {
      Contents current = contents();
      Checkpoint checkpoint = pins ? current.checkpoint() : null;
      Checkpoint pinned = checkpoint != null && checkpoint.tryPin() ? checkpoint : null;
      try {
        return question.applyAsLong(current);
      } catch (CheckpointExpiredException e) {
        requireReplaced(current, e);
      } finally {
        if (pinned != null) {
          pinned.unpin();
        }
      }
    }
  }

  /** Passes on an expiry that newer contents do not explain, rather than retry for ever. */
  void requireReplaced(Contents expired, CheckpointExpiredException cause) {
    if (contents() == expired) {
      throw cause;
    }
  }

  /** Returns whether the last checkpoint holds this map, and not just one of the same name. */
  public boolean isStored() {
    return stored;
  }

  public void setStored(boolean stored) {
    this.stored = stored;
  }

  /** Returns whether a bulk load is running, which writers of this map must wait for. */
  public boolean isLoading() {
    return loading;
  }

  public void setLoading(boolean loading) {
    this.loading = loading;
  }

  /** Lets go of the contents, and makes every later use fail with {@code reason}. */
  public void close(String reason) {
    whyClosed = reason;
    contents = null;
  }
}
