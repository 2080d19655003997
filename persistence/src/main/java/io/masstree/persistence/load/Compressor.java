package io.masstree.persistence.load;

import io.masstree.persistence.block.LeafQueue;
import io.masstree.persistence.stratum.StackLoad;
import org.jspecify.annotations.Nullable;

/** A thread that helps to compress a load's leaves, once the load is long enough to repay it. */
final class Compressor implements AutoCloseable {
  private static final long BYTES_WITHOUT_HELP = 1 << 20;

  private final StackLoad load;
  private long bytes;
  private @Nullable LeafQueue queue;
  private @Nullable Task<LeafQueue> helper;

  Compressor(StackLoad load) {
    this.load = load;
  }

  /** Notes that entries of so many bytes are about to be put. */
  void expect(int more) {
    boolean wasShort = bytes <= BYTES_WITHOUT_HELP;
    bytes += more;
    if (wasShort && bytes > BYTES_WITHOUT_HELP && Runtime.getRuntime().availableProcessors() > 1) {
      LeafQueue leaves = load.queueLeaves();
      if (leaves != null) {
        queue = leaves;
        helper =
            Task.start(
                "masstree-load-compress",
                () -> {
                  leaves.help();
                  return leaves;
                });
      }
    }
  }

  /** Ends the thread. If it has failed, the load's own thread does its work. */
  @Override
  public void close() {
    if (queue != null && helper != null) {
      queue.stopHelp();
      helper.await();
    }
  }
}
