package io.masstree.persistence.block;

import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The pages that one checkpoint's trees reach, and how often the shared blocks among them are
 * referred to. It is stored, so that a writer need not walk the trees to learn it.
 */
public final class SpaceMap {
  private final BitSet used;

  /** By first page, the references to a block beyond the first. Most blocks have none. */
  private final NavigableMap<Integer, Integer> extraReferences;

  public SpaceMap() {
    this(new BitSet(), new TreeMap<>());
  }

  private SpaceMap(BitSet used, NavigableMap<Integer, Integer> extraReferences) {
    this.used = used;
    this.extraReferences = extraReferences;
  }

  public SpaceMap copy() {
    return new SpaceMap(usedPages(), new TreeMap<>(extraReferences));
  }

  /** Returns a copy of the set of pages in use. */
  public BitSet usedPages() {
    return (BitSet) used.clone();
  }

  public int usedPageCount() {
    return used.cardinality();
  }

  public Iterable<Integer> sharedPages() {
    return extraReferences.keySet();
  }

  /** Returns the number of references to the block that starts at {@code page}. */
  public int references(int page) {
    return used.get(page) ? 1 + extraReferences.getOrDefault(page, 0) : 0;
  }

  /** Counts a reference, and returns whether it is the first. */
  public boolean retain(BlockRef block) {
    if (used.get(block.page())) {
      extraReferences.merge(block.page(), 1, Integer::sum);
      return false;
    }
    used.set(block.page(), block.endPage());
    return true;
  }

  /** Discounts a reference, and returns whether it was the last. */
  public boolean release(BlockRef block) {
    Integer extra = extraReferences.remove(block.page());
    if (extra == null) {
      used.clear(block.page(), block.endPage());
    } else if (extra > 1) {
      extraReferences.put(block.page(), extra - 1);
    }
    return extra == null;
  }

  public static SpaceMap read(ByteReader in) {
    SpaceMap space = new SpaceMap();
    int end = 0;
    for (int gap = in.varint(); gap != 0; gap = in.varint()) {
      int start = end + gap;
      int length = in.varint();
      in.requirePages(start, length);
      end = start + length;
      space.used.set(start, end);
    }
    int page = 0;
    for (int gap = in.varint(); gap != 0; gap = in.varint()) {
      page += gap;
      int extra = in.varint();
      ByteReader.require(extra > 0 && extra < Integer.MAX_VALUE / 2 && space.used.get(page));
      space.extraReferences.put(page, extra);
    }
    return space;
  }

  public ByteWriter encode() {
    ByteWriter out = new ByteWriter();
    int end = 0;
    for (int start = used.nextSetBit(0); start >= 0; start = used.nextSetBit(end)) {
      out.varint(start - end);
      end = used.nextClearBit(start);
      out.varint(end - start);
    }
    out.varint(0);
    int page = 0;
    for (Map.Entry<Integer, Integer> shared : extraReferences.entrySet()) {
      out.varint(shared.getKey() - page).varint(shared.getValue());
      page = shared.getKey();
    }
    return out.varint(0);
  }
}
