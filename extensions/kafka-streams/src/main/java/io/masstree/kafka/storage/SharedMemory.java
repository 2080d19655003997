package io.masstree.kafka.storage;

import io.masstree.persistence.StoreOptions;
import io.masstree.persistence.StoreResources;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory of all the stores that one application has open in this JVM. Half is for the page
 * cache, a quarter for write buffers, and a quarter for saved changes that await a checkpoint.
 */
final class SharedMemory {
  private static final int SHARES_PER_CACHE = 2;
  private static final int SHARES_PER_BUFFERS = 4;

  /** Changes that await a checkpoint take up to four times their log in heap. */
  private static final int SHARES_PER_LOG = 16;

  /** A buffer is saved as one batch, which has a limit of its own and keeps queries waiting. */
  private static final long MOST_FOR_BUFFERS = 256 << 20;

  private record Owner(String applicationId, long bytes) {}

  private static final Map<Owner, SharedMemory> IN_USE = new HashMap<>();

  private final Owner owner;
  private final long bufferLimit;
  private final StoreResources resources;
  private final AtomicLong buffered = new AtomicLong();
  private final Set<Storage> members = ConcurrentHashMap.newKeySet();

  /** Guarded by {@link #IN_USE}. It includes stores that are still opening. */
  private int users;

  private SharedMemory(Owner owner) {
    this.owner = owner;
    bufferLimit = Math.min(owner.bytes() / SHARES_PER_BUFFERS, MOST_FOR_BUFFERS);
    int threads = Math.max(2, Runtime.getRuntime().availableProcessors() / 4);
    resources =
        StoreResources.of(
            owner.bytes() / SHARES_PER_CACHE, owner.bytes() / SHARES_PER_LOG, threads);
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
    return StoreOptions.builder().mode(StoreOptions.Mode.PAGED).resources(resources);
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
