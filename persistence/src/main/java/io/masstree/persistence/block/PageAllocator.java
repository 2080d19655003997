package io.masstree.persistence.block;

import io.masstree.persistence.StoreException;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/** Hands out the lowest free pages during one update, so that the end of the file can be cut. */
public final class PageAllocator {
  /** Page numbers are ints, which allows 8 TiB. */
  private static final int MAX_PAGES = Integer.MAX_VALUE - 1;

  private final BitSet occupied;

  /** No run of a key's length starts below its value, since nothing is freed during an update. */
  private final TreeMap<Integer, Integer> searchStarts = new TreeMap<>();

  /** Takes over {@code occupied}, the pages that must not be written. */
  public PageAllocator(BitSet occupied) {
    this.occupied = occupied;
    occupied.set(0, Block.FIRST_PAGE);
  }

  public int allocate(int pages) {
    Map.Entry<Integer, Integer> known = searchStarts.floorEntry(pages);
    int start = occupied.nextClearBit(known == null ? 0 : known.getValue());
    for (int end = occupied.nextSetBit(start);
        end >= 0 && end - start < pages;
        end = occupied.nextSetBit(start)) {
      start = occupied.nextClearBit(end);
    }
    if (pages > MAX_PAGES - start) {
      throw new StoreException("the page file has reached its limit of " + MAX_PAGES + " pages");
    }
    occupied.set(start, start + pages);
    searchStarts.put(pages, start + pages);
    return start;
  }

  /** Returns the length that the file needs. */
  public long fileLength() {
    return Block.offsetOf(occupied.length());
  }
}
