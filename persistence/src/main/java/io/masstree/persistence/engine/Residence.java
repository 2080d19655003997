package io.masstree.persistence.engine;

import io.masstree.persistence.StoreException;
import io.masstree.persistence.page.Catalog;
import io.masstree.persistence.page.MapEntry;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.tree.Subtree;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The refusal of a resident store that is too large for the heap. */
final class Residence {
  private static final String ADVICE = "open it with the mode PAGED, or raise -Xmx";
  static final String ADVICE_AFTER_FAILURE = ". If it has outgrown the heap, " + ADVICE;

  /** Less than any entry takes: a value's array, a reference to it, and a slice. */
  private static final int LEAST_ENTRY_BYTES = 24;

  private Residence() {}

  /** Refuses at once what cannot possibly fit, since a full heap harms the JVM's other threads. */
  static void requireRoom(Path store, Catalog catalog) {
    for (MapEntry map : catalog.maps().values()) {
      Roots roots = map.roots();
      Subtree base = roots.base();
      // Strata may have removed what the base holds, and forks share their nodes.
      if (base != null && roots.strata().isEmpty()) {
        long least = Math.max(base.entries() * LEAST_ENTRY_BYTES, base.weight() / 4);
        if (least > Runtime.getRuntime().maxMemory()) {
          throw refusal(store, null);
        }
      }
    }
  }

  static StoreException refusal(Path store, @Nullable OutOfMemoryError cause) {
    String message =
        "the store at %s does not fit in the heap of %d MiB, where a RESIDENT one keeps every entry: %s"
            .formatted(store, Runtime.getRuntime().maxMemory() >> 20, ADVICE);
    return cause == null ? new StoreException(message) : new StoreException(message, cause);
  }
}
