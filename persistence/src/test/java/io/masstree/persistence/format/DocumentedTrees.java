package io.masstree.persistence.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Reads trees by docs/format-trees.md and, in the page file, by docs/format-1.md. */
final class DocumentedTrees {
  static final int BASE = 0;
  static final int CHANGES = 1;
  static final int RANGES = 2;

  /** The block that holds a reference, and where in its body. */
  record Place(Reference block, int position) {}

  record Origin(long family, long mapId, long checkpoint) {}

  private record Totals(long entries, boolean largeValues, long weight, int leafSum) {
    Totals plus(Totals other) {
      return new Totals(
          entries + other.entries,
          largeValues || other.largeValues,
          weight + other.weight,
          leafSum + other.leafSum);
    }
  }

  /** For each block that has been reached, the places that refer to it. */
  final Map<Reference, Set<Place>> referrers = new HashMap<>();

  private final DocumentedBlocks blocks;
  private final Set<Feature> features;

  DocumentedTrees(DocumentedBlocks blocks, Set<Feature> features) {
    this.blocks = blocks;
    this.features = features;
  }

  /** One tree of a catalog. */
  final class Tree {
    /** A tombstone has the value null. */
    final NavigableMap<String, String> entries = new TreeMap<>();

    /** The root node, or null. */
    Reference root;

    private final int role;
    private final Origin origin;

    /** The high fence of the last leaf, which every later fence must reach. */
    private String covered = "";

    /** Takes a stratum's origin, or for a base the family and the catalog's checkpoint. */
    Tree(int role, Origin origin) {
      this.role = role;
      this.origin = origin;
    }

    Tree readRoot(ByteBuffer in, Reference catalog, boolean isFormat1) {
      int height = in.get();
      if (height > 0) {
        root = isFormat1 ? Reference.readPaged(in.duplicate()) : Reference.read(in.duplicate());
        subtree(in, new Holder(catalog, isFormat1, origin.checkpoint), height - 1, null);
      }
      if (height > 2) {
        features.add(Feature.THREE_LEVELS);
      }
      return this;
    }

    private Reference follow(ByteBuffer in, Holder holder) {
      Place place = new Place(holder.block, in.position());
      Reference reference = holder.isFormat1 ? Reference.readPaged(in) : Reference.read(in);
      referrers.computeIfAbsent(reference, unused -> new HashSet<>()).add(place);
      if (!holder.block.isPaged()) {
        assertThat(reference.address()).isLessThan(holder.block.address());
        if (reference.isPaged()) {
          features.add(Feature.FORMAT_1_BLOCK_UNDER_PACKED_NODE);
        }
      }
      return reference;
    }

    private Totals subtree(ByteBuffer in, Holder parent, int level, String keyInParent) {
      Reference block = follow(in, parent);
      long tag = Fields.varint(in);
      long weight = parent.isFormat1 ? 64 * (tag / 2) : Fields.varint(in);
      Totals stated =
          new Totals(tag / 2, tag % 2 == 1, weight, level > 0 ? in.getInt() : block.checksum());
      assertThat(block.number()).isBetween(1L, parent.checkpoint);
      ByteBuffer node = blocks.body(block, level == 0 ? 'L' : 'I');
      assertThat(node.get()).isEqualTo((byte) level);
      assertThat(block.isPaged() ? BASE : (int) node.get()).isEqualTo(role);
      Origin own = new Origin(Fields.varint(node), Fields.varint(node), block.number());
      assertThat(own.family).isEqualTo(origin.family).isLessThanOrEqualTo(own.mapId);
      assertThat(role == BASE || own.equals(origin)).as("%s is %s", own, origin).isTrue();
      Holder holder = new Holder(block, block.isPaged(), block.number());
      Totals totals = readEntries(node, holder, level, keyInParent);
      if (level == 0) {
        long ownWeight = block.isPaged() ? 64 * totals.entries : node.limit();
        totals = totals.plus(new Totals(0, false, ownWeight, block.checksum()));
      }
      assertThat(totals).isEqualTo(stated);
      assertEnd(node, block);
      return stated;
    }

    private Totals readEntries(ByteBuffer node, Holder holder, int level, String keyInParent) {
      int count = (int) Fields.varint(node);
      String low = Fields.bytes(node);
      int sharedByHigh = (int) Fields.varint(node) - 1;
      String high = sharedByHigh < 0 ? null : low.substring(0, sharedByHigh) + Fields.bytes(node);
      assertThat(count).isPositive();
      assertThat(low).isGreaterThanOrEqualTo(covered).isIn(keyInParent == null ? low : keyInParent);
      int[] restarts = IntStream.range(0, (count + 15) / 16).map(i -> node.getInt()).toArray();
      Totals totals = new Totals(0, false, 0, 0);
      String key = low;
      for (int i = 0; i < count; i++) {
        assertThat(i % 16 != 0 || restarts[i / 16] == node.position()).isTrue();
        String predecessor = i % 16 == 0 ? low : key;
        int shared = (int) Fields.varint(node);
        long remaining = Fields.varint(node);
        long tag = Fields.varint(node);
        key = predecessor.substring(0, shared) + Fields.take(node, remaining);
        assertThat(
                shared < predecessor.length()
                    && key.startsWith(predecessor.substring(0, shared + 1)))
            .as("could share more")
            .isFalse();
        assertThat(key.compareTo(low) >= 0 && (high == null || key.compareTo(high) < 0)).isTrue();
        int end = node.position() + (int) (tag / 2);
        if (level == 0) {
          totals = totals.plus(value(node, holder, key, tag));
        } else {
          assertThat(tag % 2 == 0 && (i > 0 || key.equals(low))).isTrue();
          totals = totals.plus(subtree(node, holder, level - 1, key));
        }
        if (level == 1 && !holder.isFormat1 && node.position() < end) {
          assertThat(Fields.take(node, end - node.position()))
              .isEqualTo(filterOf(entries.tailMap(key).keySet()));
          features.add(Feature.FILTER);
        }
        assertThat(node.position()).isEqualTo(end);
      }
      if (role == RANGES && level == 0 && high != null) {
        assertThat(entries.get(key)).as("last end").isNotEmpty().isLessThanOrEqualTo(high);
      }
      covered = high;
      return totals;
    }

    private Totals value(ByteBuffer in, Holder leaf, String key, long tag) {
      boolean isLarge = tag % 2 == 1 && tag > 1;
      assertThat(entries.ceilingKey(key)).isNull();
      if (tag == 1) {
        assertThat(role).isEqualTo(CHANGES);
        features.add(Feature.TOMBSTONE);
        entries.put(key, null);
      } else {
        entries.put(key, isLarge ? largeValue(in, leaf) : Fields.take(in, tag / 2));
      }
      return new Totals(1, isLarge, 0, 0);
    }

    private String largeValue(ByteBuffer in, Holder leaf) {
      assertThat(role).isNotEqualTo(RANGES);
      if (role == CHANGES) {
        features.add(Feature.LARGE_VALUE_IN_STRATUM);
      }
      Reference block = follow(in, leaf);
      ByteBuffer body = blocks.body(block, 'V');
      String value = Fields.take(body, Fields.varint(in));
      assertEnd(body, block);
      return value;
    }
  }

  /** A catalog or a node, as far as it bears on the references that it holds. */
  private record Holder(Reference block, boolean isFormat1, long checkpoint) {}

  private static void assertEnd(ByteBuffer body, Reference block) {
    assertThat(body.remaining()).isLessThan(block.isPaged() ? Reference.PAGE : 1);
    Fields.zerosToTheEnd(body);
  }

  private static String filterOf(Collection<String> keys) {
    byte[] filter = new byte[(10 * keys.size() + 7) / 8];
    for (String key : keys) {
      ByteBuffer bytes = ByteBuffer.wrap(key.getBytes(ISO_8859_1));
      long state = Integer.toUnsignedLong(Fields.checksum(bytes, 0, bytes.limit())) + 1;
      for (int i = 0; i < 6; i++) {
        state *= 0x9E3779B97F4A7C15L;
        int bit = (int) (((state >>> 32) * 8 * filter.length) >>> 32);
        filter[bit / 8] |= (byte) (1 << (bit % 8));
      }
    }
    return new String(filter, ISO_8859_1);
  }
}
