package io.masstree.persistence.fuzz;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Edits the headers and blocks in a store's files so that every checksum stays right.
 *
 * <p>A reference repeats the checksum of its block, so a new checksum would change every block on
 * the way to the header. Instead the last four bytes, which are mostly padding, are recomputed to
 * give the old one. So this needs to know where blocks lie, and nothing of what they hold.
 */
public final class BlockForger {
  private static final int PAGE = 4096;
  private static final int HEADER_CHECKSUM_AT = 20;
  private static final int PAGES_AT = 8;
  private static final int CRC32C_POLYNOMIAL = 0x82F63B78;
  private static final int MAX_EDITS = 8;

  private final List<Region> blocks = new ArrayList<>();

  /** Finds the blocks in {@code files}, whose arrays the edits change. */
  public BlockForger(Map<String, byte[]> files) {
    for (byte[] file : files.values()) {
      for (int at = 0; at + PAGE <= file.length; at += PAGE) {
        long pages = ByteBuffer.wrap(file).getInt(at + PAGES_AT);
        addIfIntact(file, at + HEADER_CHECKSUM_AT, at + PAGE);
        addIfIntact(file, at, at + pages * PAGE);
      }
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

  /** Returns what each checksum covers, in the order of the files. */
  public List<Region> blocks() {
    return blocks;
  }

  /**
   * Makes the chosen edits. Some keep no checksum, since a repair goes its other ways only then.
   */
  public void mutate(Choices choices) {
    for (int edits = 0; edits < MAX_EDITS && choices.hasMore(); edits++) {
      int index = choices.below(blocks.size());
      Region block = blocks.get(index);
      switch (choices.below(8)) {
        case 0 -> block.file[block.from]++;
        case 1 -> blocks.subList(0, 2).forEach(header -> header.file[header.from]++);
        case 2 -> {
          // Headers and catalogs come in pairs, of which a reader needs only one.
          byte[] edit = choices.bytes(8);
          forge(block, same -> same.edit(new Choices(edit), same));
          forge(
              blocks.get((index + 1) % blocks.size()), next -> next.edit(new Choices(edit), next));
        }
        case 3 ->
            forge(block, same -> same.edit(choices, blocks.get(choices.below(blocks.size()))));
        default -> forge(block, same -> same.edit(choices, same));
      }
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
