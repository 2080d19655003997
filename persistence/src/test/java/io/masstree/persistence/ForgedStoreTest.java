package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.fuzz.LogForger.record;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.StoreProbe.Outcome;
import io.masstree.persistence.fuzz.LogForger;
import io.masstree.persistence.fuzz.PackedForger;
import io.masstree.persistence.fuzz.PackedForger.Part;
import io.masstree.persistence.fuzz.PageForger;
import io.masstree.persistence.fuzz.Region;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files with right checksums and wrong contents: what the fuzzers found, under their rules. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ForgedStoreTest {
  /**
   * Each row replaces one byte, at a distance from a landmark, in the blocks of a kind that have
   * the landmark. The leaf of the map "typed" starts 18 bytes before its first value, "one".
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a leaf that claims to be interior     | L | one   | -18 | 01         | malformed leaf
          a leaf of an unknown role             | L | one   | -17 | 03         | malformed leaf
          a leaf of a stratum in a base         | L | one   | -17 | 01         | totals are wrong
          a leaf of a family younger than it    | L | one   | -16 | 7f         | malformed leaf
          a leaf without entries                | L | one   | -14 | 00         | malformed leaf
          more entries than a leaf holds        | L | one   | -14 | 05         | malformed leaf
          a high fence that shares too much     | L | one   | -12 | 1d         | malformed leaf
          a restart offset outside the leaf     | L | one   | -11 | 77         | malformed leaf
          a value that ends outside the leaf    | L | two   | -2  | feffffff07 | malformed leaf
          a tombstone in a base                 | L | two   | -2  | 01         | malformed leaf
          a key that shares too much            | L | two   | -4  | 09         | out of order
          a key below the one before it         | L | two   | -1  | 00         | out of order
          a fence that a child reaches beyond   | I | key/  | 9   | 30         | other fences
          a removed range that runs backwards   | L | 00024 | 3   | 31         | malformed leaf
          a removed range over the next         | L | 00024 | 3   | 34         | malformed leaf
          a name with a control character       | D | typed | 0   | 1b         | malformed catalog
          a name that is not UTF-8              | D | typed | 0   | ff         | malformed catalog
          a codec with a control character      | D | utf8  | 0   | 0a         | malformed catalog
          a map that is its own parent          | D | typed | 7   | 03         | malformed catalog
          a root in a file that is not listed   | D | utf8  | 5   | 7f         | is missing
          """)
  void aMalformedBlockIsDamage(
      String name, char kind, String landmark, int distance, String hex, String fault) {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    Consumer<Region> edit = replacing(landmark, distance, hex);
    PackedForger.forge(
        files,
        (block, part, bytes) -> {
          if (block.kind() == kind && part == Part.BODY) {
            edit.accept(bytes);
          }
        });
    forgePaged(files, kind, edit);

    assertThat(StoreProbe.run(files).damage()).anyMatch(d -> d.description().contains(fault));
  }

  /** Here the leaf of the map "typed" starts 21 bytes before its value, "minus one". */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a leaf that claims to be interior     | L | minus | -21 | 01         | malformed leaf
          more entries than a leaf holds        | L | minus | -18 | 05         | out of order
          a tombstone                           | L | minus | -9  | 01         | malformed leaf
          a fence that its child is below       | I | key/  | 9   | 34         | other fences
          a name with a control character       | C | typed | 0   | 1b         | malformed catalog
          a root far beyond the end of the file | C | utf8  | 5   | ffffffff07 | malformed catalog
          a root of 256 MiB                     | C | utf8  | 6   | ffff03     | ends too early
          a size other than the root's          | C | utf8  | 12  | 06         | totals are wrong
          a space map of two billion pages      | S | S     | 25  | f0ffffff07 | malformed space
          a space map that ends 1 GiB too late  | S | S     | 25  | ffff0f     | counted as live
          """)
  void aMalformedBlockOfFormat1IsDamage(
      String name, char kind, String landmark, int distance, String hex, String fault) {
    Map<String, byte[]> files = Specimen.OF_FORMAT_1.files();
    forgePaged(files, kind, replacing(landmark, distance, hex));

    assertThat(StoreProbe.run(files).damage()).anyMatch(d -> d.description().contains(fault));
  }

  private static Consumer<Region> replacing(String landmark, int distance, String hex) {
    return block -> {
      int at = block.indexOf(bytes(landmark));
      if (at >= 0) {
        block.splice(at + distance, 1, HexFormat.of().parseHex(hex));
      }
    };
  }

  private static void forgePaged(Map<String, byte[]> files, char kind, Consumer<Region> edit) {
    for (Region block : new PageForger(files.get("pages")).blocks()) {
      if (block.read(0, 1)[0] == kind) {
        PageForger.forge(block, edit);
      }
    }
  }

  @Test
  void anotherValueInEachCompressionIsNoDamage() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    PackedForger.forge(
        files,
        (block, part, bytes) -> {
          if (block.kind() == 'V' && part == Part.BODY) {
            bytes.splice(0, 6, bytes("forged"));
          }
        });

    Outcome outcome = StoreProbe.run(files);

    assertThat(outcome.damage()).isEmpty();
    assertThat(outcome.contents().orElseThrow().get("values").values())
        .hasSize(3)
        .allMatch(value -> value.startsWith("forged"));
  }

  @Test
  void aFilterThatHidesAKeyIsDamage() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    PackedForger.forge(
        files,
        (block, part, bytes) -> {
          // The filter of the first leaf ends just before the three numbers of the second entry.
          int secondKey = bytes.indexOf(bytes("key/"));
          if (block.kind() == 'I' && part == Part.BODY && secondKey >= 0) {
            bytes.splice(secondKey - 3 - 8, 8, new byte[8]);
          }
        });

    assertThat(StoreProbe.run(files).damage()).singleElement().asString().contains("filter");
  }

  @Test
  void oldTreesThatEndBeyondThePageFileAreDamage() {
    Map<String, byte[]> files = Specimen.MIGRATED.files();
    // Byte 50 is the last of the length of file 0.
    forgePaged(files, 'D', catalog -> catalog.splice(50, 1, new byte[] {0x7f}));

    assertThat(StoreProbe.run(files).damage()).singleElement().asString().contains("too early");
  }

  @Test
  void mapsWithoutALogPositionAreDamage() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    forgePaged(files, 'D', catalog -> catalog.splice(32, Long.BYTES, new byte[Long.BYTES]));

    assertThat(StoreProbe.run(files).damage()).singleElement().asString().contains("log position");
  }

  @Test
  void aHeaderThatRefersToNoPossibleBlockIsDamage() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    for (Region header : new PageForger(files.get("pages")).blocks().subList(0, 2)) {
      byte[] overlong = HexFormat.of().parseHex("ffffffff7f");
      PageForger.forge(header, same -> same.splice(Long.BYTES, 1, overlong));
    }

    assertThat(StoreProbe.run(files).damage()).singleElement().asString().contains("malformed");
  }

  @Test
  void copiesOfTheCatalogThatDifferAreDamage() {
    Map<String, byte[]> files = Specimen.OF_FORMAT_2.files();
    // A block says in its bytes 16 to 23 which commit wrote it.
    Region newest =
        new PageForger(files.get("pages"))
            .blocks().stream()
                .filter(block -> block.indexOf(bytes("typed")) >= 0)
                .max(Comparator.comparing(block -> block.read(23, 1)[0]))
                .orElseThrow();
    PageForger.forge(newest, replacing("typed", 0, "68"));

    assertThat(StoreProbe.run(files).damage()).singleElement().asString().contains("differ");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a put without a value                    | m      | 1 | a      |
          a removal with a value                   | m      | 2 | a      | value
          a range that starts above its end        | m      | 3 | z      | a
          a definition without a value codec       | m      | 4 | ints   |
          a codec with a control character         | m      | 4 | 'a\tb' | ints
          a drop with a key                        | m      | 5 | a      |
          a new map without a name                 | ''     | 4 | ''     | ''
          a new map with a control character       | 'a\tb' | 4 | ''     | ''
          a new map whose name is not UTF-8        | \u00ff | 4 | ''     | ''
          """)
  void aMalformedRecordIsDamage(String name, String map, int tag, String key, String value) {
    Map<String, byte[]> files = Specimen.OF_LOG.files();
    new LogForger(files).append(record(0, map, null), record(tag, key, value)).write();

    Outcome outcome = StoreProbe.run(files);

    assertThat(outcome.damage()).singleElement().asString().contains("malformed");
    assertThat(outcome.contents()).isEmpty();
  }

  @Test
  void anUnknownMapIsOneFaultHoweverOftenItIsChanged() {
    Map<String, byte[]> files = Specimen.OF_LOG.files();
    LogForger log = new LogForger(files);
    for (String map : new String[] {"x", "x", "y"}) {
      log.append(record(0, map, null), record(1, "key", "value"));
    }
    log.write();

    assertThat(StoreProbe.run(files).damage()).hasSize(2);
  }

  @Test
  void randomEditsToThePagesGiveRightAnswersOrAreRefused() {
    assertBothOutcomes(StoreFuzzer::probePages);
  }

  @Test
  void randomEditsToTheLogGiveRightAnswersOrAreRefused() {
    assertBothOutcomes(StoreFuzzer::probeLog);
  }

  private static void assertBothOutcomes(Function<byte[], Outcome> probe) {
    assertThat(probe.apply(new byte[0]).damage()).isEmpty();
    assertThat(StoreFuzzer.seeds().map(input -> probe.apply(input).damage().isEmpty()))
        .contains(true, false);
  }
}
