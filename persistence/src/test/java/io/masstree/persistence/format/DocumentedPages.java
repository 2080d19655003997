package io.masstree.persistence.format;

import static io.masstree.persistence.format.Reference.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.format.DocumentedTrees.Origin;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the last checkpoint by docs/format.md and docs/format-1.md. */
final class DocumentedPages {
  private record Header(boolean isFormat1, long storeId, List<Reference> blocks) {
    long commit() {
      return blocks.get(0).number();
    }
  }

  private record Usage(long length, long liveBytes) {}

  /** What lies beneath a stratum in one map. */
  private record Beneath(List<Long> strata, Reference base) {}

  final long storeId;
  final long checkpoint;
  final long logPosition;
  final Map<String, DocumentedMap> maps = new TreeMap<>();
  final Set<Feature> features = EnumSet.noneOf(Feature.class);

  private final DocumentedBlocks blocks;
  private final DocumentedTrees trees;
  private final Header header;
  private final NavigableMap<Long, Usage> files = new TreeMap<>();
  private final NavigableMap<Long, DocumentedStratum> strata = new TreeMap<>();
  private final Map<Long, Beneath> beneath = new HashMap<>();
  private final Set<Long> mapIds = new HashSet<>();

  DocumentedPages(Function<String, byte[]> files) {
    blocks = new DocumentedBlocks(files, features);
    trees = new DocumentedTrees(blocks, features);
    header =
        Stream.of(header(0), header(1)).max(Comparator.comparingLong(Header::commit)).orElseThrow();
    char kind = header.isFormat1 ? 'C' : 'D';
    ByteBuffer catalog = blocks.body(header.blocks.get(0), kind);
    assertThat(blocks.body(header.blocks.get(1), kind).equals(catalog)).isTrue();
    storeId = catalog.getLong();
    assertThat(storeId).isEqualTo(header.storeId);
    logPosition = catalog.getLong();
    checkpoint = header.isFormat1 ? header.commit() : Fields.varint(catalog);
    long nextMapId = Fields.varint(catalog);
    if (!header.isFormat1) {
      readFilesAndStrata(catalog);
    }
    for (long count = Fields.varint(catalog); count > 0; count--) {
      readMap(catalog, nextMapId);
    }
    Fields.zerosToTheEnd(catalog);
    assertThat(beneath.keySet()).as("strata in maps").isEqualTo(strata.keySet());
    ByteBuffer space = blocks.body(header.blocks.get(2), header.isFormat1 ? 'S' : 'R');
    if (header.isFormat1) {
      features.add(Feature.FORMAT_1_HEADER);
      compareUsedPages(space);
    } else {
      compareFiles();
    }
    compareSharedBlocks(space);
  }

  private Header header(int page) {
    ByteBuffer in = blocks.file(0).slice(page * PAGE, PAGE);
    boolean isFormat1 = in.getInt(8) == 1;
    Fields.preamble(in, "MASSPAGE", isFormat1 ? 1 : 2);
    assertThat(in.getInt()).isEqualTo(Fields.checksum(in, 24, PAGE));
    Header read =
        new Header(
            isFormat1,
            in.getLong(),
            List.of(Reference.readPaged(in), Reference.readPaged(in), Reference.readPaged(in)));
    assertThat(read.blocks).allMatch(block -> block.number() == read.commit());
    Fields.zerosToTheEnd(in);
    return read;
  }

  private void readFilesAndStrata(ByteBuffer in) {
    long nextStratumId = Fields.varint(in);
    long nextFile = Fields.varint(in);
    long bytesWritten = Fields.varint(in);
    for (long count = Fields.varint(in); count > 0; count--) {
      long number = Fields.varint(in);
      assertThat(number).isBetween(files.isEmpty() ? 0 : files.lastKey() + 1, nextFile - 1);
      files.put(number, new Usage(Fields.varint(in), Fields.varint(in)));
    }
    assertThat(files.tailMap(1L).values().stream().mapToLong(Usage::length).sum())
        .isLessThanOrEqualTo(bytesWritten);
    for (long count = Fields.varint(in); count > 0; count--) {
      DocumentedStratum stratum = new DocumentedStratum(in, header.blocks.get(0), trees);
      assertThat(stratum.id)
          .isBetween(strata.isEmpty() ? 1 : strata.lastKey() + 1, nextStratumId - 1);
      assertThat(stratum.origin.checkpoint()).isLessThanOrEqualTo(checkpoint);
      strata.put(stratum.id, stratum);
    }
  }

  private void readMap(ByteBuffer in, long nextId) {
    String name = Fields.utf8(Fields.bytes(in));
    long id = Fields.varint(in);
    long family = Fields.varint(in);
    assertThat(id).isBetween(family, nextId - 1).matches(mapIds::add, "is new");
    assertThat(Fields.varint(in)).as("parent").isLessThan(id);
    assertThat(Fields.varint(in)).as("inherits up to").isLessThanOrEqualTo(checkpoint);
    DocumentedMap map =
        new DocumentedMap(
            in.get() == 1,
            Fields.utf8(Fields.bytes(in)),
            Fields.utf8(Fields.bytes(in)),
            new TreeMap<>());
    DocumentedTrees.Tree base =
        trees.new Tree(DocumentedTrees.BASE, new Origin(family, id, checkpoint));
    map.entries().putAll(base.readRoot(in, header.blocks.get(0), header.isFormat1).entries);
    List<Long> oldestFirst = new ArrayList<>();
    for (long count = header.isFormat1 ? 0 : Fields.varint(in); count > 0; count--) {
      oldestFirst.add(0, Fields.varint(in));
    }
    for (int i = 0; i < oldestFirst.size(); i++) {
      DocumentedStratum stratum = strata.get(oldestFirst.get(i));
      assertThat(stratum.origin.family()).isEqualTo(family);
      Beneath here = new Beneath(oldestFirst.subList(0, i), base.root);
      Beneath elsewhere = beneath.put(stratum.id, here);
      if (elsewhere != null) {
        assertThat(here).isEqualTo(elsewhere);
        features.add(Feature.SHARED_STRATUM);
      }
      stratum.applyTo(map.entries(), features);
    }
    assertThat(maps.put(name, map)).isNull();
  }

  private void compareFiles() {
    Map<Long, Long> reached = new HashMap<>();
    for (Reference block : trees.referrers.keySet()) {
      assertThat(block.offset() + block.length())
          .isLessThanOrEqualTo(files.get(block.file()).length);
      reached.merge(block.file(), block.length(), Long::sum);
    }
    files.forEach(
        (number, file) -> {
          assertThat(file.liveBytes).as("live bytes").isEqualTo(reached.getOrDefault(number, 0L));
          if (number == 0) {
            assertThat(header.blocks).allMatch(block -> block.offset() >= file.length);
            return;
          }
          assertThat(file.liveBytes).isPositive();
          blocks.verifyDataFile(number, file.length);
          if (file.liveBytes < file.length - 20) {
            features.add(Feature.DEAD_BLOCK);
          }
        });
  }

  private void compareUsedPages(ByteBuffer spaceMap) {
    BitSet reached = new BitSet();
    for (Reference block : trees.referrers.keySet()) {
      reached.set((int) block.address(), (int) (block.address() + block.length() / PAGE));
    }
    BitSet listed = new BitSet();
    long page = 0;
    for (long gap = Fields.varint(spaceMap); gap != 0; gap = Fields.varint(spaceMap)) {
      long start = page + gap;
      page = start + Fields.varint(spaceMap);
      listed.set((int) start, (int) page);
    }
    assertThat(listed).isEqualTo(reached);
  }

  private void compareSharedBlocks(ByteBuffer list) {
    Map<Long, Long> reached = new HashMap<>();
    trees.referrers.forEach(
        (block, places) -> {
          if (places.size() > 1) {
            reached.put(block.address(), places.size() - 1L);
            features.add(Feature.SHARED_BLOCK);
          }
        });
    Map<Long, Long> listed = new HashMap<>();
    long address = 0;
    for (long gap = Fields.varint(list); gap != 0; gap = Fields.varint(list)) {
      address += gap;
      listed.put(address, Fields.varint(list));
    }
    assertThat(listed).isEqualTo(reached);
    Fields.zerosToTheEnd(list);
  }
}
