package io.masstree.persistence.block;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.persistence.io.Preamble;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * How much of each file one checkpoint's trees reach, and how often the shared blocks among them
 * are referred to. It is stored, so that a writer need not walk the trees to learn it.
 */
public final class SpaceMap {
  private static final int MAX_REFERENCES = Integer.MAX_VALUE / 2;

  private final NavigableMap<Integer, FileUsage> files;

  /** By address, the references to a block beyond the first. Most blocks have none. */
  private final NavigableMap<Long, Integer> extraReferences;

  public SpaceMap() {
    this(new TreeMap<>(), new TreeMap<>());
  }

  private SpaceMap(
      NavigableMap<Integer, FileUsage> files, NavigableMap<Long, Integer> extraReferences) {
    this.files = files;
    this.extraReferences = extraReferences;
  }

  public SpaceMap copy() {
    return new SpaceMap(new TreeMap<>(files), new TreeMap<>(extraReferences));
  }

  /** Returns the files by number, as a view. */
  public NavigableMap<Integer, FileUsage> files() {
    return files;
  }

  /** Returns the addresses of the blocks with more than one reference. */
  public Set<Long> sharedAddresses() {
    return extraReferences.keySet();
  }

  /** Returns the number of references to a block that has any. */
  public int references(long address) {
    return 1 + extraReferences.getOrDefault(address, 0);
  }

  /** Adds a new data file, each of whose blocks has one reference. */
  void addFile(int number, long length) {
    files.put(number, new FileUsage(length, length - Preamble.SIZE));
  }

  /** Counts one more reference to a block that has one. */
  public void retain(long address) {
    extraReferences.merge(address, 1, Integer::sum);
  }

  /** Discounts a reference, and returns whether it was the last. */
  public boolean release(BlockRef block) {
    Integer extra = extraReferences.remove(block.address());
    if (extra != null) {
      if (extra > 1) {
        extraReferences.put(block.address(), extra - 1);
      }
      return false;
    }
    FileUsage file = files.getOrDefault(block.file(), FileUsage.NONE);
    require(file.liveBytes() >= block.length());
    files.put(block.file(), new FileUsage(file.length(), file.liveBytes() - block.length()));
    return true;
  }

  /** Reads the list of shared blocks that goes with a catalog's files. */
  public static SpaceMap read(ByteReader in, SortedMap<Integer, FileUsage> files) {
    SpaceMap space = new SpaceMap(new TreeMap<>(files), new TreeMap<>());
    space.readShared(in);
    return space;
  }

  /** Reads the space map of a page file that holds all the trees. */
  public static SpaceMap readFormat1(ByteReader in) {
    long end = 0;
    long used = 0;
    for (int gap = in.varint(); gap != 0; gap = in.varint()) {
      int length = in.varint();
      end += (long) gap + length;
      used += length;
      require(length > 0 && end <= Integer.MAX_VALUE);
    }
    SpaceMap space = new SpaceMap();
    space.files.put(
        DataFile.PAGE_FILE, new FileUsage(Block.offsetOf((int) end), Block.offsetOf((int) used)));
    space.readShared(in);
    return space;
  }

  private void readShared(ByteReader in) {
    long address = 0;
    for (long gap = in.varlong(); gap != 0; gap = in.varlong()) {
      address += gap;
      int extra = in.varint();
      require(gap > 0 && address > 0 && extra > 0 && extra < MAX_REFERENCES);
      extraReferences.put(address, extra);
    }
  }

  public ByteWriter encodeShared() {
    ByteWriter out = new ByteWriter();
    long address = 0;
    for (Map.Entry<Long, Integer> shared : extraReferences.entrySet()) {
      out.varint(shared.getKey() - address).varint(shared.getValue());
      address = shared.getKey();
    }
    return out.varint(0);
  }
}
