package io.masstree.persistence.commit;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.Checkpoint;
import io.masstree.persistence.page.MapSettings;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The open versions of a store's maps, with their pins. A version that becomes garbage without
 * being closed loses its pin at the next sweep, which needs no thread.
 */
public final class Versions {
  private static final class Lease extends WeakReference<MapSlot> {
    final @Nullable Checkpoint pinned;

    Lease(MapSlot slot, @Nullable Checkpoint pinned, ReferenceQueue<MapSlot> queue) {
      super(slot, queue);
      this.pinned = pinned;
    }
  }

  private final Set<Lease> leases = new HashSet<>();
  private final ReferenceQueue<MapSlot> abandoned = new ReferenceQueue<>();

  /** Returns a version of {@code source}, whose writers the caller must keep out. */
  public synchronized Version open(MapSlot source, boolean readOnly) {
    sweep();
    Contents contents = source.contents().fork();
    Checkpoint checkpoint = contents.checkpoint();
    if (checkpoint != null && !checkpoint.tryPin()) {
      throw new AssertionError("the checkpoint of an open map has expired");
    }
    MapSettings settings = source.settings();
    MapSlot slot =
        new MapSlot(
            source.name(),
            new MapSettings(readOnly, settings.keyCodec(), settings.valueCodec()),
            contents);
    Lease lease = new Lease(slot, checkpoint, abandoned);
    leases.add(lease);
    return new Version(slot, this, () -> release(lease));
  }

  /** Releases the pins of the versions that have become garbage. */
  public synchronized void sweep() {
    for (Reference<?> lease = abandoned.poll(); lease != null; lease = abandoned.poll()) {
      release((Lease) lease);
    }
  }

  private synchronized void release(Lease lease) {
    if (leases.remove(lease) && lease.pinned != null) {
      lease.pinned.unpin();
    }
  }

  /** Closes every version. */
  public synchronized void closeAll(String reason) {
    for (Lease lease : List.copyOf(leases)) {
      MapSlot slot = lease.get();
      if (slot != null) {
        slot.close(reason);
      }
      release(lease);
    }
  }
}
