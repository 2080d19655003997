package io.masstree.persistence.page;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.BlockRef;
import io.masstree.persistence.block.PageAllocator;
import io.masstree.persistence.block.SpaceMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableSet;

/**
 * The writer's knowledge of which pages it may overwrite.
 *
 * <p>A block belongs to the checkpoints from the one that wrote it up to the one that retired it,
 * and is held back only while one of those is pinned. So an old pin costs the size of its own
 * checkpoint, however many come after it.
 */
final class FreeSpace {
  private record Retired(BlockRef block, long retiredBy) {
    boolean isReachedByAny(NavigableSet<Long> checkpoints) {
      Long oldest = checkpoints.ceiling(block.checkpoint());
      return oldest != null && oldest < retiredBy;
    }
  }

  private final List<Retired> retired = new ArrayList<>();
  private Header header;
  private SpaceMap space;

  FreeSpace(Header header, SpaceMap space) {
    this.header = header;
    this.space = space;
  }

  /** Assumes that any older checkpoint may reach any free page: readers can outlive a writer. */
  void retireAllFreePages(long fileLength) {
    BitSet occupied = currentPages();
    occupied.set((int) (fileLength / Block.PAGE_SIZE));
    int start = occupied.nextClearBit(Block.FIRST_PAGE);
    for (int end = occupied.nextSetBit(start); end >= 0; end = occupied.nextSetBit(start)) {
      retired.add(new Retired(new BlockRef(start, end - start, 0, 0), header.checkpoint()));
      start = occupied.nextClearBit(end);
    }
  }

  SpaceMap space() {
    return space;
  }

  /** Returns an allocator that avoids the current checkpoint and the {@code pinned} ones. */
  PageAllocator allocator(NavigableSet<Long> pinned) {
    retired.removeIf(old -> !old.isReachedByAny(pinned));
    BitSet occupied = currentPages();
    retired.forEach(old -> occupied.set(old.block.page(), old.block.endPage()));
    return new PageAllocator(occupied);
  }

  /** Moves on to the next checkpoint, which no longer reaches the blocks in {@code released}. */
  void advance(Header next, SpaceMap nextSpace, List<BlockRef> released) {
    header.blocks().forEach(block -> retired.add(new Retired(block, next.checkpoint())));
    released.forEach(block -> retired.add(new Retired(block, next.checkpoint())));
    header = next;
    space = nextSpace;
  }

  private BitSet currentPages() {
    BitSet pages = space.usedPages();
    header.blocks().forEach(block -> pages.set(block.page(), block.endPage()));
    return pages;
  }
}
