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
    @Nullable Checkpoint pinned;

    Lease(MapSlot slot, ReferenceQueue<MapSlot> queue) {
      super(slot, queue);
    }
  }

  private final Set<Lease> leases = new HashSet<>();
  private final ReferenceQueue<MapSlot> abandoned = new ReferenceQueue<>();

  /** Returns a version of {@code source}, whose writers the caller must keep out. */
  public Version open(MapSlot source, boolean readOnly) {
    sweep();
    Contents contents = source.contents().fork();
    MapSettings settings = source.settings();
    MapSlot slot =
        new MapSlot(
            source.name(),
            new MapSettings(readOnly, settings.keyCodec(), settings.valueCodec()),
            contents);
    Lease lease = new Lease(slot, abandoned);
    Version version = new Version(slot, this, () -> release(lease));
    register(lease, contents.checkpoint());
    return version;
  }

  /** Pins last, so that an error leaves no pin without a lease. */
  private synchronized void register(Lease lease, @Nullable Checkpoint checkpoint) {
    leases.add(lease);
    if (checkpoint != null && !checkpoint.tryPin()) {
      throw new AssertionError("the checkpoint of an open map has expired");
    }
    lease.pinned = checkpoint;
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
