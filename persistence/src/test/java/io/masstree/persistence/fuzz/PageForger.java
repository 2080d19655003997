package io.masstree.persistence.fuzz;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Edits the headers and blocks in the page file so that every checksum stays right.
 *
 * <p>A reference repeats the checksum of its block, so a new checksum would change every block on
 * the way to the header. Instead the last four bytes, which are mostly padding, are recomputed to
 * give the old one. So this needs to know where blocks lie, and nothing of what they hold.
 */
public final class PageForger {
  private static final int PAGE = 4096;
  private static final int HEADER_CHECKSUM_AT = 20;
  private static final int PAGES_AT = 8;
  private static final int CRC32C_POLYNOMIAL = 0x82F63B78;

  private final List<Region> blocks = new ArrayList<>();

  /** Finds the blocks in {@code file}, which the edits change. */
  public PageForger(byte[] file) {
    for (int at = 0; at + PAGE <= file.length; at += PAGE) {
      long pages = ByteBuffer.wrap(file).getInt(at + PAGES_AT);
      addIfIntact(file, at + HEADER_CHECKSUM_AT, at + PAGE);
      addIfIntact(file, at, at + pages * PAGE);
    }
  }

  private void addIfIntact(byte[] file, int checksumAt, long end) {
    if (end > checksumAt && end <= file.length) {
      Region covered = new Region(file, checksumAt + Integer.BYTES, (int) end);
      if (covered.checksum() == ByteBuffer.wrap(file).getInt(checksumAt)) {
        blocks.add(covered);
      }
    }
  }

  /** Returns what each checksum covers, in the order of the file. */
  public List<Region> blocks() {
    return blocks;
  }

  /** Makes one edit. Some keep no checksum, since a repair goes its other ways only then. */
  void edit(Choices choices) {
    int index = choices.below(blocks.size());
    Region block = blocks.get(index);
    Region next = blocks.get((index + 1) % blocks.size());
    switch (choices.below(8)) {
      case 0 -> block.file[block.from]++;
      case 1 -> blocks.subList(0, 2).forEach(header -> header.file[header.from]++);
      case 2 -> List.of(block, next).forEach(copy -> copy.file[copy.from]++);
      case 3, 4 -> {
        // Headers and catalogs come in pairs, of which a reader needs only one.
        byte[] edit = choices.bytes(8);
        forge(block, same -> same.edit(new Choices(edit), same));
        forge(next, same -> same.edit(new Choices(edit), same));
      }
      case 5 -> forge(block, same -> same.edit(choices, blocks.get(choices.below(blocks.size()))));
      default -> forge(block, same -> same.edit(choices, same));
    }
  }

  /** Applies {@code edit}, and then sets the last four bytes so that the checksum is as before. */
  public static void forge(Region block, Consumer<Region> edit) {
    int state = ~block.checksum();
    edit.accept(block);
    for (int bit = 0; bit < Integer.SIZE; bit++) {
      state = state < 0 ? (state ^ CRC32C_POLYNOMIAL) << 1 | 1 : state << 1;
    }
    int last = block.to - Integer.BYTES;
    int needed = state ^ ~new Region(block.file, block.from, last).checksum();
    ByteBuffer.wrap(block.file).putInt(last, Integer.reverseBytes(needed));
  }
}
