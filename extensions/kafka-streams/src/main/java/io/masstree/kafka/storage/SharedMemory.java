package io.masstree.kafka.storage;

import java.util.Map;
import io.masstree.persistence.StoreOptions;
import java.util.concurrent.atomic.AtomicLong;
import java.util.Comparator;
import java.util.List;
import java.util.HashMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The memory of all the stores that one application has open in this JVM. A share is for their
 * write buffers, and the rest for the cache and the changes that await a checkpoint.
 */
final class SharedMemory {
  private static final int SHARES_PER_BUFFERS = 4;

  /** A buffer is saved as one batch, which has a limit of its own and keeps queries waiting. */
  private static final long MOST_FOR_BUFFERS = 256 << 20;

  private record Owner(String applicationId, long bytes) {}

  private static final Map<Owner, SharedMemory> IN_USE = new HashMap<>();

  private final Owner owner;
  private final long bufferLimit;
  private final AtomicLong buffered = new AtomicLong();
  private final Set<Storage> members = ConcurrentHashMap.newKeySet();

  /** Guarded by {@link #IN_USE}. It includes stores that are still opening. */
  private int users;

  private SharedMemory(Owner owner) {
    this.owner = owner;
    bufferLimit = Math.min(owner.bytes() / SHARES_PER_BUFFERS, MOST_FOR_BUFFERS);
  }

  static SharedMemory acquire(Settings settings) {
    synchronized (IN_USE) {
      SharedMemory memory =
          IN_USE.computeIfAbsent(
              new Owner(settings.applicationId(), settings.memoryBytes()), SharedMemory::new);
      memory.users++;
      return memory;
    }
  }

  void release() {
    synchronized (IN_USE) {
      if (--users == 0) {
        IN_USE.remove(owner);
      }
    }
  }

  StoreOptions.Builder options() {
    return StoreOptions.builder().mode(StoreOptions.Mode.PAGED).cacheBytes(owner.bytes() / 2).checkpointBytes(owner.bytes() / 8);
  }

  void join(Storage storage) {
    members.add(storage);
  }

  void leave(Storage storage) {
    members.remove(storage);
  }

  /** Counts a change in the size of a buffer. */
  void charge(long bytes) {
    buffered.addAndGet(bytes);
  }

  /**
   * Saves the largest buffers, whichever threads they belong to, until the rest fit.
   *
   * @return false if they still do not, since they await a commit or are in use
   */
  boolean makeRoom() {
    if (buffered.get() <= bufferLimit) {
      return true;
    }
    record Candidate(Storage storage, long bytes) {}
    List<Candidate> largestFirst =
        members.stream()
            .map(storage -> new Candidate(storage, storage.chargedBytes()))
            .sorted(Comparator.comparingLong(Candidate::bytes).reversed())
            .toList();
    for (Candidate candidate : largestFirst) {
      candidate.storage().trySpill();
      if (buffered.get() <= bufferLimit) {
        return true;
      }
    }
    return false;
  }
}
