package io.masstree.merkle.trie;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Builds a subtree from leaves in any order, in bounded memory. Once there are too many, they are
 * dealt to temporary files by the next bits of their paths, and each file is built the same way.
 */
public final class TrieBuilder implements Closeable {
  private static final int BITS_PER_DEAL = 5;

  private final Hasher hasher;
  private final int capacity;
  private final int depth;
  private final List<Edit> leaves = new ArrayList<>();
  private @Nullable Spill @Nullable [] spills;

  /** Makes a builder of a whole trie that holds at most {@code capacity} leaves, 1 or more. */
  public TrieBuilder(Hasher hasher, int capacity) {
    this(hasher, capacity, 0);
  }

  private TrieBuilder(Hasher hasher, int capacity, int depth) {
    this.hasher = hasher;
    this.capacity = capacity;
    this.depth = depth;
  }

  /** Adds a leaf, whose path must be new. */
  public void add(Edit leaf) throws IOException {
    if (spills == null && leaves.size() < capacity) {
      leaves.add(leaf);
      return;
    }
    if (spills == null) {
      spills = new Spill[1 << bits()];
      for (Edit held : leaves) {
        deal(spills, held);
      }
      leaves.clear();
    }
    deal(spills, leaf);
  }

  private int bits() {
    return Math.min(BITS_PER_DEAL, Byte.SIZE * Hasher.LENGTH - depth);
  }

  private void deal(@Nullable Spill[] files, Edit leaf) throws IOException {
    int index = 0;
    for (int bit = 0; bit < bits(); bit++) {
      index = 2 * index + (Edit.goesRight(leaf.path, depth + bit) ? 1 : 0);
    }
    Spill spill = files[index];
    if (spill == null) {
      spill = new Spill(leaf.path);
      files[index] = spill;
    }
    spill.write(leaf);
  }

  /** Returns the subtree. {@code pager} hears of each branch, and should keep few in memory. */
  public Node build(Pager pager) throws IOException {
    if (spills != null) {
      return build(pager, spills, depth, 0, spills.length);
    }
    return new Update(hasher, pager, Edit.sort(leaves.toArray(Edit[]::new)))
        .applyTo(Node.EMPTY, depth);
  }

  private Node build(Pager pager, @Nullable Spill[] files, int level, int from, int to)
      throws IOException {
    Spill any = null;
    for (int i = from; any == null && i < to; i++) {
      any = files[i];
    }
    if (any == null) {
      return Node.EMPTY;
    } else if (to - from == 1) {
      try (TrieBuilder deeper = new TrieBuilder(hasher, capacity, level)) {
        any.drainTo(deeper);
        return deeper.build(pager);
      }
    }
    int middle = (from + to) >>> 1;
    Node left = build(pager, files, level + 1, from, middle);
    Node right = build(pager, files, level + 1, middle, to);
    return pager.close(Node.EMPTY, hasher.join(left, right), any.firstPath, level);
  }

  /** Deletes the temporary files. */
  @Override
  public void close() throws IOException {
    for (int i = 0; spills != null && i < spills.length; i++) {
      Spill spill = spills[i];
      if (spill != null) {
        spill.file.close();
      }
    }
  }

  /** A file of leaves. On Unix it has no name, so that not even a killed process leaves it. */
  private static final class Spill {
    final byte[] firstPath;
    final FileChannel file;
    private final OutputStream out;
    private long count;

    Spill(byte[] firstPath) throws IOException {
      this.firstPath = firstPath;
      this.file =
          FileChannel.open(
              Files.createTempFile("masstree-merkle", null), READ, WRITE, DELETE_ON_CLOSE);
      this.out = new BufferedOutputStream(Channels.newOutputStream(file));
    }

    void write(Edit leaf) throws IOException {
      out.write(leaf.path);
      out.write(Objects.requireNonNull(leaf.valueHash));
      count++;
    }

    void drainTo(TrieBuilder builder) throws IOException {
      out.flush();
      try (DataInputStream in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))))) {
        for (long i = 0; i < count; i++) {
          builder.add(new Edit(readHash(in), readHash(in)));
        }
      }
    }

    private static byte[] readHash(DataInputStream in) throws IOException {
      byte[] hash = new byte[Hasher.LENGTH];
      in.readFully(hash);
      return hash;
    }
  }
}
