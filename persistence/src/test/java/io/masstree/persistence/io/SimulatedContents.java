package io.masstree.persistence.io;

import static io.masstree.persistence.io.DiskFile.SECTOR_SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The bytes of one simulated file: as programs see them, and as a power loss may leave them. */
final class SimulatedContents {
  /** A write, or without bytes a truncation. */
  private static final class Change {
    final int position;
    final byte[] bytes;

    Change(int position, byte[] bytes) {
      this.position = position;
      this.bytes = bytes;
    }
  }

  /** Bytes past the size are zero. */
  private static final class Image {
    byte[] bytes = new byte[0];
    int size;

    Image copy() {
      Image copy = new Image();
      copy.bytes = Arrays.copyOf(bytes, size);
      copy.size = size;
      return copy;
    }

    void growTo(int end) {
      if (end > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(end, bytes.length * 2));
      }
      size = Math.max(size, end);
    }

    void apply(Change change) {
      if (change.bytes != null) {
        growTo(change.position + change.bytes.length);
        System.arraycopy(change.bytes, 0, bytes, change.position, change.bytes.length);
      } else if (change.position < size) {
        Arrays.fill(bytes, change.position, size, (byte) 0);
        size = change.position;
      }
    }

    void applyTorn(Change write, Random random) {
      int end = write.position + write.bytes.length;
      if (random.nextBoolean()) {
        growTo(end);
      }
      for (int from = write.position; from < end; ) {
        int to = Math.min(end, (from / SECTOR_SIZE + 1) * SECTOR_SIZE);
        if (random.nextBoolean()) {
          growTo(to);
          System.arraycopy(write.bytes, from - write.position, bytes, from, to - from);
        }
        from = to;
      }
    }
  }

  /** A byte that cannot be read, or -1. */
  long badPosition = -1;

  private Image visible = new Image();
  private Image durable = new Image();
  private final List<Change> unsynced = new ArrayList<>();

  int size() {
    return visible.size;
  }

  int read(long position, byte[] buffer, int offset, int length) {
    int count = (int) Math.max(0, Math.min(length, visible.size - position));
    if (count > 0) {
      System.arraycopy(visible.bytes, (int) position, buffer, offset, count);
    }
    return count;
  }

  void write(long position, byte[] buffer, int offset, int length) {
    if (length > 0) {
      byte[] bytes = Arrays.copyOfRange(buffer, offset, offset + length);
      change(new Change(Math.toIntExact(position), bytes));
    }
  }

  void truncate(long size) {
    if (size < visible.size) {
      change(new Change((int) size, null));
    }
  }

  private void change(Change change) {
    visible.apply(change);
    unsynced.add(change);
  }

  void sync() {
    unsynced.forEach(durable::apply);
    unsynced.clear();
  }

  void flipBit(long bit) {
    int index = (int) (bit / Byte.SIZE);
    byte mask = (byte) (1 << (bit % Byte.SIZE));
    visible.bytes[index] ^= mask;
    if (index < durable.size) {
      durable.bytes[index] ^= mask;
    }
  }

  SimulatedContents copy() {
    SimulatedContents copy = new SimulatedContents();
    copy.visible = visible.copy();
    copy.durable = durable.copy();
    copy.unsynced.addAll(unsynced);
    return copy;
  }

  SimulatedContents afterPowerLoss(Random random) {
    List<Change> changes = new ArrayList<>(unsynced);
    if (random.nextInt(4) == 0) {
      Collections.shuffle(changes, random);
    }
    // The extremes matter most, and a fair coin for each change would seldom reach them.
    double survival = random.nextInt(5) / 4.0;
    boolean tearing = random.nextBoolean();
    Image image = durable.copy();
    for (Change change : changes) {
      if (random.nextDouble() >= survival) {
        continue;
      }
      if (tearing && change.bytes != null && random.nextBoolean()) {
        image.applyTorn(change, random);
      } else {
        image.apply(change);
      }
    }
    SimulatedContents survivor = new SimulatedContents();
    survivor.durable = image;
    survivor.visible = image.copy();
    return survivor;
  }
}
