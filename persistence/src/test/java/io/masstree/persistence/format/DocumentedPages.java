package io.masstree.persistence.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a sound page file by docs/format.md alone, and asserts all that it says of the bytes. It
 * shares no code with the library, so that the two cannot drift from the document together.
 */
final class DocumentedPages {
  private static final int PAGE = 4096;

  private record Reference(long page, long pages, long checkpoint, int checksum) {
    static Reference read(ByteBuffer in) {
      return new Reference(Fields.varint(in), Fields.varint(in), Fields.varint(in), in.getInt());
    }
  }

  private record Totals(long entries, boolean largeValues, int leafSum) {
    Totals plus(Totals other) {
      return new Totals(
          entries + other.entries, largeValues || other.largeValues, leafSum + other.leafSum);
    }
  }

  final long storeId;
  final long checkpoint;
  final long logPosition;
  final Map<String, DocumentedMap> maps = new TreeMap<>();

  private final ByteBuffer file;

  /** For each block, the places that refer to it, as offsets in the file. */
  private final Map<Reference, Set<Long>> referrers = new HashMap<>();

  /** Reads the newest checkpoint. */
  DocumentedPages(byte[] bytes) {
    file = ByteBuffer.wrap(bytes);
    ByteBuffer header = Stream.of(header(0), header(1)).max(byCheckpoint()).orElseThrow();
    storeId = header.getLong();
    Reference catalogBlock = Reference.read(header);
    ByteBuffer spare = block(Reference.read(header), 'C');
    ByteBuffer spaceMap = block(Reference.read(header), 'S');
    Fields.zerosToTheEnd(header);
    checkpoint = catalogBlock.checkpoint;
    ByteBuffer catalog = block(catalogBlock, 'C');
    assertThat(spare.equals(catalog)).isTrue();
    assertThat(catalog.getLong()).isEqualTo(storeId);
    logPosition = catalog.getLong();
    long nextId = Fields.varint(catalog);
    for (long count = Fields.varint(catalog); count > 0; count--) {
      readMap(catalog, nextId);
    }
    Fields.zerosToTheEnd(catalog);
    compareWith(spaceMap);
  }

  private static Comparator<ByteBuffer> byCheckpoint() {
    return Comparator.comparingLong(in -> Reference.read(in.slice(32, 32)).checkpoint);
  }

  private ByteBuffer header(int page) {
    ByteBuffer in = file.slice(page * PAGE, PAGE);
    Fields.preamble(in, "MASSPAGE");
    assertThat(in.getInt()).isEqualTo(Fields.checksum(in, 24, PAGE));
    return in;
  }

  /** Returns a block's body. */
  private ByteBuffer block(Reference reference, char kind) {
    ByteBuffer in = file.slice((int) reference.page * PAGE, (int) reference.pages * PAGE);
    assertThat(in.getInt())
        .isEqualTo(reference.checksum)
        .isEqualTo(Fields.checksum(in, 4, in.limit()));
    assertThat(Fields.take(in, 4)).isEqualTo(kind + "\0\0\0");
    assertThat(new long[] {in.getInt(), in.getLong(), in.getLong()})
        .containsExactly(reference.pages, reference.page, reference.checkpoint);
    return in.slice();
  }

  private Reference follow(ByteBuffer in) {
    long place = (long) in.arrayOffset() + in.position();
    Reference reference = Reference.read(in);
    referrers.computeIfAbsent(reference, unused -> new HashSet<>()).add(place);
    return reference;
  }

  private void readMap(ByteBuffer in, long nextId) {
    String name = Fields.utf8(Fields.bytes(in));
    long id = Fields.varint(in);
    long family = Fields.varint(in);
    assertThat(id).isBetween(family, nextId - 1);
    assertThat(Fields.varint(in)).as("parent").isLessThan(id);
    assertThat(Fields.varint(in)).as("inherits up to").isLessThanOrEqualTo(checkpoint);
    DocumentedMap map =
        new DocumentedMap(
            in.get() == 1,
            Fields.utf8(Fields.bytes(in)),
            Fields.utf8(Fields.bytes(in)),
            new TreeMap<>());
    int height = in.get();
    if (height > 0) {
      new Tree(family, map.entries()).subtree(in, height - 1, null);
    }
    maps.put(name, map);
  }

  private void compareWith(ByteBuffer spaceMap) {
    BitSet used = new BitSet();
    Map<Long, Long> shared = new HashMap<>();
    referrers.forEach(
        (block, places) -> {
          used.set((int) block.page, (int) (block.page + block.pages));
          if (places.size() > 1) {
            shared.put(block.page, places.size() - 1L);
          }
        });
    long page = 0;
    for (long gap = Fields.varint(spaceMap); gap != 0; gap = Fields.varint(spaceMap)) {
      long start = page + gap;
      page = start + Fields.varint(spaceMap);
      used.flip((int) start, (int) page);
    }
    assertThat(used).isEqualTo(new BitSet());
    page = 0;
    for (long gap = Fields.varint(spaceMap); gap != 0; gap = Fields.varint(spaceMap)) {
      page += gap;
      assertThat(shared.remove(page)).isEqualTo(Fields.varint(spaceMap));
    }
    assertThat(shared).isEmpty();
  }

  private final class Tree {
    private final long family;
    private final NavigableMap<String, String> entries;

    /** The high fence of the last leaf, which every later fence must reach. */
    private String covered = "";

    Tree(long family, NavigableMap<String, String> entries) {
      this.family = family;
      this.entries = entries;
    }

    Totals subtree(ByteBuffer in, int level, String keyInParent) {
      Reference reference = follow(in);
      long tag = Fields.varint(in);
      Totals stated =
          new Totals(tag / 2, tag % 2 == 1, level > 0 ? in.getInt() : reference.checksum);
      ByteBuffer node = block(reference, level == 0 ? 'L' : 'I');
      assertThat(node.get()).isEqualTo((byte) level);
      assertThat(Fields.varint(node)).isEqualTo(family);
      assertThat(Fields.varint(node)).as("map id").isGreaterThanOrEqualTo(family);
      Totals own = new Totals(0, false, level == 0 ? reference.checksum : 0);
      assertThat(own.plus(readEntries(node, level, keyInParent))).isEqualTo(stated);
      Fields.zerosToTheEnd(node);
      return stated;
    }

    private Totals readEntries(ByteBuffer node, int level, String keyInParent) {
      int count = (int) Fields.varint(node);
      String low = Fields.bytes(node);
      int sharedByHigh = (int) Fields.varint(node) - 1;
      String high = sharedByHigh < 0 ? null : low.substring(0, sharedByHigh) + Fields.bytes(node);
      assertThat(low).isGreaterThanOrEqualTo(covered).isIn(keyInParent == null ? low : keyInParent);
      int[] restarts = IntStream.range(0, (count + 15) / 16).map(i -> node.getInt()).toArray();
      Totals totals = new Totals(0, false, 0);
      String key = low;
      for (int i = 0; i < count; i++) {
        assertThat(i % 16 != 0 || restarts[i / 16] == node.position()).isTrue();
        String base = i % 16 == 0 ? low : key;
        int shared = (int) Fields.varint(node);
        long remaining = Fields.varint(node);
        long tag = Fields.varint(node);
        key = base.substring(0, shared) + Fields.take(node, remaining);
        assertThat(shared < base.length() && key.startsWith(base.substring(0, shared + 1)))
            .as("could share more")
            .isFalse();
        assertThat(key.compareTo(low) >= 0 && (high == null || key.compareTo(high) < 0)).isTrue();
        int end = node.position() + (int) (tag / 2);
        totals = totals.plus(level > 0 ? subtree(node, level - 1, key) : value(node, key, tag));
        assertThat(node.position()).isEqualTo(end);
      }
      covered = high;
      return totals;
    }

    private Totals value(ByteBuffer in, String key, long tag) {
      boolean large = tag % 2 == 1;
      String value =
          large ? Fields.take(block(follow(in), 'V'), Fields.varint(in)) : Fields.take(in, tag / 2);
      assertThat(value.length() > 8192).isEqualTo(large);
      assertThat(entries.ceilingKey(key)).isNull();
      entries.put(key, value);
      return new Totals(1, large, 0);
    }
  }
}
