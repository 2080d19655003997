package io.masstree.merkle;

import java.util.concurrent.atomic.AtomicInteger;

/** SHA-256 that tells how often it was used. */
final class CountingHash {
  private final AtomicInteger count = new AtomicInteger();

  Hashing hashing() {
    return Hashing.of(
        "sha-256",
        input -> {
          count.incrementAndGet();
          return Reference.sha256(input);
        });
  }

  /** Returns the number of hashes since the last call. */
  int take() {
    return count.getAndSet(0);
  }
}
