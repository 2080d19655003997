package io.masstree.persistence.block;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Leaves on their way to a {@link BlockWriter}, which a second thread may compress meanwhile.
 *
 * <p>The writer's own thread writes every leaf, in order, and compresses those that the helper has
 * not got to. So the files do not depend on the helper, which may be slow, fail or never start. A
 * monitor is released whatever is thrown, and stopping the helper allocates nothing.
 */
public final class LeafQueue {
  private static final int CAPACITY = 32;

  /** Waking a thread costs as much as compressing a leaf, so the helper sleeps until a batch. */
  private static final int BATCH = CAPACITY / 4;

  /** Longer leaves do not wait, which bounds the memory. */
  private static final int LONGEST_LEAF = 40 << 10;

  private final BlockWriter blocks;
  private final long checkpoint;
  private final Leaf[] ring = new Leaf[CAPACITY];

  // How many leaves have reached each stage. The monitor guards the first two.
  private long added;
  private long claimed;
  private long written;

  private boolean isHelped;
  private boolean isHelpWanted = true;

  /** Makes a queue for the leaves of one checkpoint. */
  public LeafQueue(BlockWriter blocks, long checkpoint) {
    this.blocks = blocks;
    this.checkpoint = checkpoint;
    for (int i = 0; i < CAPACITY; i++) {
      ring[i] = new Leaf();
    }
  }

  /** Copies a leaf's body. This call or a later one writes it, and then tells {@code then}. */
  public void add(byte[] body, int length, Consumer<BlockRef> then) {
    if (length > LONGEST_LEAF) {
      drain();
      then.accept(blocks.write(Block.Kind.LEAF, checkpoint, body, 0, length));
      return;
    }
    if (added - written == CAPACITY) {
      writeOldest();
    }
    leaf(added).fill(body, length, then);
    synchronized (this) {
      if (++added - claimed == BATCH) {
        notifyAll();
      }
    }
  }

  /** Writes all the leaves that wait. */
  public void drain() {
    while (written < added) {
      writeOldest();
    }
  }

  /** Compresses leaves until {@link #stopHelp}. One other thread may call it, once. */
  public void help() {
    try (Codec.Encoder encoder = blocks.codec().newEncoder()) {
      for (Leaf leaf = claimForHelper(); leaf != null; leaf = claimForHelper()) {
        leaf.compress(encoder);
      }
    } finally {
      synchronized (this) {
        isHelped = false;
        notifyAll();
      }
    }
  }

  /** Lets {@link #help} return. The queue stays usable. */
  public synchronized void stopHelp() {
    isHelpWanted = false;
    notifyAll();
  }

  private synchronized @Nullable Leaf claimForHelper() {
    isHelped = true;
    notifyAll(); // The writer may be waiting for the leaf before.
    while (isHelpWanted && claimed == added) {
      awaitChange();
    }
    return isHelpWanted ? leaf(claimed++) : null;
  }

  private void writeOldest() {
    Leaf oldest = leaf(written);
    while (!oldest.isCompressed) {
      Leaf leaf = claimWhileWaitingFor(oldest);
      if (leaf != null) {
        leaf.compress(blocks.encoder());
      }
    }
    BlockRef block =
        blocks.writeLeaf(
            checkpoint, oldest.body, oldest.length, oldest.encoded, oldest.encodedLength);
    written++;
    requireNonNull(oldest.then).accept(block);
  }

  /** Returns a leaf for the writer to compress, or null once {@code oldest} needs it no more. */
  private synchronized @Nullable Leaf claimWhileWaitingFor(Leaf oldest) {
    if (claimed < added) {
      return leaf(claimed++);
    }
    while (isHelped && !oldest.isCompressed) {
      awaitChange();
    }
    return oldest.isCompressed ? null : oldest;
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private void awaitChange() {
    try {
      wait();
    } catch (InterruptedException ignored) {
      // Both threads are the loader's own, and stop only when it tells them to.
    }
  }

  private Leaf leaf(long number) {
    return ring[(int) (number % CAPACITY)];
  }

  /** A place in the ring, which belongs to whoever claimed it until it is compressed. */
  private static final class Leaf {
    byte[] body = {};
    byte[] encoded = {};
    int length;
    int encodedLength;
    @Nullable Consumer<BlockRef> then;
    volatile boolean isCompressed;

    void fill(byte[] source, int sourceLength, Consumer<BlockRef> whenWritten) {
      if (body.length < sourceLength) {
        int room = sourceLength + sourceLength / 8;
        encoded = new byte[Codec.roomFor(room)];
        body = new byte[room];
      }
      System.arraycopy(source, 0, body, 0, sourceLength);
      length = sourceLength;
      then = whenWritten;
      isCompressed = false;
    }

    void compress(Codec.Encoder encoder) {
      encodedLength = encoder.encode(body, 0, length, encoded, 0);
      isCompressed = true;
    }
  }
}
