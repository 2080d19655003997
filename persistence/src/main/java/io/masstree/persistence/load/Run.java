package io.masstree.persistence.load;

import io.masstree.OrderedMap;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sorted entries in temporary files, which follow one another in key order.
 *
 * <p>After its preamble a file holds blocks: the length of the entries and their CRC32C, in 4 bytes
 * each, then whole entries. An entry is three varints (the bytes shared with the key before, the
 * bytes that follow them, the bytes of the payload), the rest of the key and the payload.
 */
record Run(List<Segment> segments) {
  static final int BLOCK_HEADER = 2 * Integer.BYTES;
  static final int BLOCK_BYTES = 64 << 10;
  static final int MOST_ENTRY_OVERHEAD = 3 * 3;
  static final int LARGEST_BLOCK =
      MOST_ENTRY_OVERHEAD + OrderedMap.MAX_KEY_LENGTH + Payloads.LARGEST;

  /** One file. Its length is kept here, so that a lost tail is noticed. */
  record Segment(Path path, long length) {}

  /** Returns this run followed by {@code later}, whose keys must be no less than all of these. */
  Run followedBy(Run later) {
    return new Run(Stream.concat(segments.stream(), later.segments.stream()).toList());
  }
}
